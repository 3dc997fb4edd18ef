#include "wt-scenario-ceiling.h"

#include "wt-scenario-world.h"

#include "ns3/wt-text.h"
#include "ns3/wt-warning.h"

#include <cmath>

namespace ns3::wt
{

namespace
{

/** Over the time that the results cover, in which the defining link's rate may swing. */
double
MeanCapacity(const Scenario& scenario, double otherBits)
{
    const auto at = [&](uint64_t bitsASecond) {
        Scenario fixed = scenario;
        fixed.rate = bitsASecond;
        return scenario.topology->plan(fixed).GetCapacity(otherBits);
    };
    const uint64_t mean = scenario.rate.GetBitRate();
    const uint64_t swing = scenario.rateSwing.GetBitRate();
    if (swing == 0)
    {
        return at(mean);
    }
    const auto highUntil = [dwell = scenario.swingTime](Time end) {
        return Div(end, 2 * dwell) * dwell + Min(end % (2 * dwell), dwell);
    };
    const double high = (highUntil(scenario.duration) - highUntil(scenario.warmup)).GetDouble() /
                        (scenario.duration - scenario.warmup).GetDouble();
    return high * at(mean + swing) + (1 - high) * at(mean - swing);
}

} // namespace

double
CeilingKbps(const Scenario& scenario, uint64_t udpFlows)
{
    const auto payload = static_cast<double>(scenario.payload);
    const double udpPackets = static_cast<double>(udpFlows) * scenario.udpPps;
    const double udpBits = udpPackets * 8 * (static_cast<double>(scenario.udpBytes) + PPP_BYTES);
    const auto onWire = [payload](double bits) {
        return std::max(bits, 0.0) / 1e3 * payload / (payload + TCP_IP_BYTES + PPP_BYTES);
    };
    if (scenario.topology->plan)
    {
        return onWire(MeanCapacity(scenario, udpBits));
    }
    if (!scenario.topology->HasRadios())
    {
        return onWire(static_cast<double>(scenario.rate.GetBitRate()) - udpBits);
    }
    const RadioHelper radio = RadioOf(scenario);
    const double udpShare = udpPackets / radio.GetPacketsPerSecond(scenario.udpBytes);
    const double oneHop = std::max(1 - udpShare, 0.0) * 8e-3 * payload *
                          radio.GetPacketsPerSecond(scenario.payload + TCP_IP_BYTES);
    return scenario.topology->Has(Part::WIRED_LINKS)
               ? std::min(oneHop,
                          onWire(static_cast<double>(scenario.wiredRate.GetBitRate()) - udpBits))
               : oneHop;
}

void
WarnOfSlowerLinks(const Scenario& scenario)
{
    const DataRate boundless("1000Gbps");
    const double ceiling = CeilingKbps(scenario);
    Scenario allRaised = scenario;
    std::vector<std::string> present;
    std::vector<std::string> limiting;
    bool concerned = scenario.given.count("rate") > 0;
    for (const auto& [flag, rate] : {std::pair("access-rate", &Scenario::accessRate),
                                     std::pair("wired-rate", &Scenario::wiredRate)})
    {
        if (scenario.topology->Owns(flag))
        {
            Scenario raised = scenario;
            raised.*rate = allRaised.*rate = boundless;
            present.push_back(std::string("--") + flag);
            if (CeilingKbps(raised) > ceiling)
            {
                limiting.push_back(present.back());
            }
            concerned = concerned || scenario.given.count(flag) > 0;
        }
    }
    if (concerned && CeilingKbps(allRaised) > ceiling)
    {
        Warn("the flows cannot fill --rate=" + FormatRate(scenario.rate) +
             ", because other links hold them to " + FormatNumber(std::round(ceiling)) +
             " kb/s; raise " +
             (limiting.empty() ? Join(present, " and ") : Join(limiting, " or ")));
    }
}

} // namespace ns3::wt
