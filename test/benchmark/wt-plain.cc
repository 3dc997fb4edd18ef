/* The benchmark's two networks from ns-3's stock parts alone, as a user would write them. */
#include "ns3/aodv-helper.h"
#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

/** The senders, and each one's receiver. */
struct Ends
{
    NodeContainer senders;
    NodeContainer receivers;
};

Ends
BuildDumbbell(uint32_t flows)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1000));
    const NodeContainer routers(2);
    Ends ends{NodeContainer(flows), NodeContainer(flows)};
    InternetStackHelper().InstallAll();
    PointToPointHelper link;
    link.DisableFlowControl(); // so that no queue disc stands before the drop-tail queue
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("50p"));
    link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    Ipv4AddressHelper addresses("10.0.0.0", "/30");
    const auto connect = [&](Ptr<Node> from, Ptr<Node> to, const char* delay) {
        link.SetChannelAttribute("Delay", StringValue(delay));
        addresses.Assign(link.Install(from, to));
        addresses.NewNetwork();
    };
    connect(routers.Get(0), routers.Get(1), "25ms");
    for (uint32_t i = 0; i < flows; i++)
    {
        connect(ends.senders.Get(i), routers.Get(0), "5ms");
        connect(routers.Get(1), ends.receivers.Get(i), "5ms");
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return ends;
}

void
Move(const NodeContainer& nodes)
{
    const StringValue side("ns3::UniformRandomVariable[Max=1000]");
    const auto places = ObjectFactory("ns3::RandomRectanglePositionAllocator", "X", side, "Y", side)
                            .Create<PositionAllocator>();
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    // clang-format off
    mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
        "Speed", StringValue("ns3::UniformRandomVariable[Min=0.1|Max=10]"),
        "Pause", StringValue("ns3::ConstantRandomVariable[Constant=0]"),
        "PositionAllocator", PointerValue(places));
    // clang-format on
    mobility.Install(nodes);
}

/** The thresholds give a range of 250 m, and carrier sense to 550 m. */
Ends
BuildManet(uint32_t flows)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(512));
    const NodeContainer nodes(100);
    Move(nodes);
    // clang-format off
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::TwoRayGroundPropagationLossModel",
        "Frequency", DoubleValue(914e6), "HeightAboveZ", DoubleValue(1.5));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    for (const auto& [name, dbm] : {std::pair("TxPowerStart", 24.5), {"TxPowerEnd", 24.5},
         {"CcaSensitivity", -78.071}, {"CcaEdThreshold", -78.071}, {"RxSensitivity", -78.485}})
    {
        phy.Set(name, DoubleValue(dbm));
    }
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
        "MinimumRssi", DoubleValue(-64.374), "Threshold", DoubleValue(10));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "RtsCtsThreshold", UintegerValue(0),
        "DataMode", StringValue("DsssRate2Mbps"), "ControlMode", StringValue("DsssRate1Mbps"));
    // clang-format on
    const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), nodes); // ad hoc
    InternetStackHelper stack;
    stack.SetRoutingHelper(AodvHelper());
    stack.Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "/16").Assign(devices);

    Ends ends; // the places are random, so any pairs are
    for (uint32_t i = 0; i < flows; i++)
    {
        ends.senders.Add(nodes.Get(2 * i % nodes.GetN()));
        ends.receivers.Add(nodes.Get((2 * i + 1) % nodes.GetN()));
    }
    return ends;
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string topology = "dumbbell";
    uint32_t flows = 1;
    double duration = 60;
    CommandLine line;
    line.AddValue("topology", "dumbbell or manet", topology);
    line.AddValue("flows", "Number of flows", flows);
    line.AddValue("duration", "Simulated seconds", duration);
    line.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(topology == "dumbbell" || topology == "manet", "No topology " << topology);

    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpSocket::DelAckCount", UintegerValue(1));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", StringValue("200ms"));
    Config::SetDefault("ns3::BulkSendApplication::SendSize", UintegerValue(8192));
    const Ends ends = topology == "manet" ? BuildManet(flows) : BuildDumbbell(flows);
    ApplicationContainer sinks;
    for (uint32_t i = 0; i < flows; i++)
    {
        const Ptr<Node> receiver = ends.receivers.Get(i);
        const InetSocketAddress remote(receiver->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(),
                                       5000 + i);
        sinks.Add(PacketSinkHelper("ns3::TcpSocketFactory", remote).Install(receiver));
        BulkSendHelper("ns3::TcpSocketFactory", remote)
            .Install(ends.senders.Get(i))
            .Start(MilliSeconds(10) * i);
    }

    Simulator::Stop(Seconds(duration));
    Simulator::Run();
    double bytes = 0;
    for (uint32_t i = 0; i < flows; i++)
    {
        bytes += static_cast<double>(DynamicCast<PacketSink>(sinks.Get(i))->GetTotalRx());
    }
    std::cout << "{\"goodput_kbps\": " << bytes * 8e-3 / duration << "}\n";
    Simulator::Destroy();
}
