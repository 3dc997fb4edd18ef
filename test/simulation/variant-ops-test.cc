/* Variants as the congestion control of ns-3's own TCP. */
#include "simulation-test.h"
#include "two-hosts.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/wt-variant-ops.h"
#include "ns3/wt-variant-types.h"

using namespace ns3;
using namespace ns3::wt;

namespace
{

using OpsTest = SimulationTest;

Ptr<VariantOps>
OpsOf(const Peer& peer)
{
    PointerValue ops;
    peer.socket->GetAttribute("CongestionOps", ops);
    return ops.Get<VariantOps>();
}

TEST_F(OpsTest, EachCarriesDataBothWaysUnderLossWithAndWithoutOptions)
{
    for (const wt_variant* variant : GetVariants())
    {
        for (int seed = 0; variant->congestion_ops_name && seed < 4; seed++)
        {
            SCOPED_TRACE(std::string(variant->name) + ", seed " + std::to_string(seed));
            Config::SetDefault("ns3::TcpSocketBase::Sack", StringValue(seed & 1 ? "1" : "0"));
            Config::SetDefault("ns3::TcpSocketBase::Timestamp", StringValue(seed & 2 ? "1" : "0"));
            TwoHosts hosts;
            hosts.DropAtRandom(0.02, seed);
            hosts.client.toWrite = hosts.server.toWrite = 100'000;
            hosts.client.shutsDown = hosts.server.shutsDown = false;
            const TransportHelper transport(variant->congestion_ops_name);
            hosts.Connect(transport, transport);
            RunUntil(200);
            EXPECT_EQ(hosts.server.received + hosts.client.received, 200'000U);
            EXPECT_EQ(OpsOf(hosts.server)->GetSender()->variant, variant); // a listener's fork
            TearDown();
        }
    }
}

TEST_F(OpsTest, TheVariantSetsTheWindowAfterALossAndATimeout)
{
    Config::SetDefault("ns3::TcpGaimd::Beta", DoubleValue(0.75));
    Config::SetDefault("ns3::TcpGaimd::Alpha", DoubleValue(0));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", StringValue("64"));
    Config::SetDefault("ns3::TcpSocket::InitialSlowStartThreshold", StringValue("1"));
    TwoHosts hosts;
    hosts.client.toWrite = 100'000'000;
    int toDrop = 0;
    hosts.DropTowardsServer([&toDrop](const TcpHeader&, uint32_t) { return toDrop-- > 0; });
    hosts.Connect(TransportHelper("ns3::TcpGaimd"), TransportHelper("ns3::TcpNewReno"));
    uint32_t window = 0;
    hosts.client.socket->TraceConnectWithoutContext(
        "CongestionWindow",
        Callback<void, uint32_t, uint32_t>([&window](uint32_t, uint32_t now) { window = now; }));
    double now = 0;
    // GAIMD halves on its first loss.
    for (const auto& [drops, segments] : {std::pair(0, 64U), {1, 32U}, {1, 24U}, {1000, 1U}})
    {
        toDrop = drops;
        RunUntil(now += 1.5);
        EXPECT_EQ(window, segments * 536) << "at " << now << " s";
    }
    EXPECT_EQ(OpsOf(hosts.client)->GetSender()->ssthresh, 12);
}

TEST_F(OpsTest, UlTcpGetsRawRttsAndHasItsTraces)
{
    TwoHosts hosts;
    hosts.client.toWrite = 20'000;
    hosts.Connect(TransportHelper("ns3::TcpUl"), TransportHelper("ns3::TcpNewReno"));
    double rttMs = 0;
    const Ptr<VariantOps> ops = OpsOf(hosts.client);
    EXPECT_TRUE(ops->SetAttributeFailSafe("ShortWindow", StringValue("1")));
    EXPECT_TRUE(ops->SetAttributeFailSafe("RttTick", StringValue("0")));
    ops->TraceConnectWithoutContext(
        "RecentRtt", Callback<void, double, double>([&rttMs](double, double ms) { rttMs = ms; }));
    RunUntil(0.07);
    EXPECT_NEAR(rttMs, 23, 3);
    EXPECT_EQ(ops->GetName(), "TcpUl");
    EXPECT_FALSE(ops->SetAttributeFailSafe("ShortWindow", StringValue("2")));
}

TEST(VariantTable, OneThatDoesMoreThanSteerCannotAskForIt)
{
    wt_variant timed = *FindVariant("tcp-ncl");
    timed.congestion_ops_name = "ns3::TcpTimed";
    EXPECT_NE(wt_variant_check(&timed), nullptr);
}

} // namespace
