#include "wt-scenario-flags.h"

#include "wt-scenario-flag-values.h"

#include "ns3/wt-flows.h"
#include "ns3/wt-router-line.h"
#include "ns3/wt-text.h"

namespace ns3::wt
{
namespace
{

using namespace values;

std::vector<Flag>
MakeFlags()
{
    using S = Scenario;
    const auto swings = [](const S& s) { return s.rateSwing > 0; };
    const auto fails = [](const S& s) { return !s.outage.IsZero(); };
    const auto pareto = [](const S& s) { return s.paretoShape > 0; };
    const auto notPareto = [](const S& s) { return s.paretoShape == 0; };
    const auto endless = [](const S& s) { return s.paretoShape == 0 && s.bytes == 0; };
    const auto redraws = [](const S& s) { return !s.maxDelay.IsZero(); };
    const auto uniformStarts = [](const S& s) { return s.startMean.IsZero(); };
    const auto udp = [](const S& s) { return s.udpFlows > 0 || !s.udpPeriods.empty(); };
    const auto handsOff = [](const S& s) { return !s.handoff.IsZero(); };
    const auto plays = [](const S& s) { return s.playbackRate > 0; };
    const auto bulk = [](const S& s) {
        return s.paretoShape == 0 && s.bytes == 0 && s.playbackRate == 0;
    };
    const auto reverse = [](const S& s) { return !s.reverseOn.IsZero(); };
    const auto unscripted = [](const S& s) { return s.movement.empty(); };
    const char* const withUdp = "with --udp-flows or --udp-periods";
    // clang-format off
    return {
        {"topology", "The network, which presets the other flags", TopologyName()},
        {"protocol", "The transport protocol", Protocols()},
        {"flows", "Number of flows", Whole(&S::flows, 1, MAX_FLOWS)},
        {"duration", "Simulated time", InSeconds(&S::duration, 0.001)},
        {"warmup", "Time at the start that the results leave out", InSeconds(&S::warmup, 0),
         endless, "for flows that never end"},
        {"seed", "Picks the random numbers", Whole(&S::seed, 0, UINT32_MAX)},

        {"rate", "Rate of the defining link: the wireless one, each bottleneck, or the radio", Rate(&S::rate)},
        {"reverse-rate", "That link's rate for ACKs", Rate(&S::reverseRate)},
        {"delay", "That link's one-way delay", WithUnit(&S::delay)},
        {"wired-rate", "Rate of the wired links", Rate(&S::wiredRate)},
        {"wired-delay", "Their one-way delay", WithUnit(&S::wiredDelay)},
        {"access-rate", "Rate of the access links", Rate(&S::accessRate)},
        {"access-delay", "Their one-way delay", WithUnit(&S::accessDelay)},
        {"hops", "Hops of a path: of the parking lot, the wired ones of its longest",
         Whole(&S::hops, 1, RouterLine::MAX_ROUTERS)},
        {"queue", "Packets in each queue", Whole(&S::queue, 1, 1e6)},
        {"queue-type", "The queues of the bottlenecks", Either(&S::red, "drop-tail", "red")},
        {"max-rtt", "Spreads the flows' round-trip times evenly up to this", WithUnit(&S::maxRtt)},
        {"ack-jitter", "Delays each ACK at its sender by up to this, against phase effects",
         WithUnit(&S::ackJitter)},
        {"wireless-flows", "Only so many receivers, the first, are wireless",
         Whole(&S::wirelessFlows, 0, MAX_FLOWS)},
        {"cross-flows", "So many of the flows, the last, cross only the second bottleneck",
         Whole(&S::crossFlows, 0, MAX_FLOWS)},

        {"radio", "The 802.11 PHY: ns-2's reception rule, or ns-3's", Either(&S::yans, "classic", "yans")},
        {"range", "Metres up to which a frame can be decoded", Real(&S::range, 10, MAX_METRES)},
        {"sensing-range", "Metres up to which it holds others back", Real(&S::sensingRange, 10, MAX_METRES)},
        {"routing", "AODV, or the shortest paths at the start", Either(&S::staticRoutes, "aodv", "static")},
        {"nodes", "Number of nodes", Whole(&S::nodes, 2, 5000)},
        {"spacing", "Metres between neighbours", Real(&S::spacing, 1, MAX_METRES)},
        {"area", "Where the nodes move", Area(), unscripted, "without --movement"},
        {"speed", "The greatest speed in m/s; 0 for no motion", Real(&S::speed, 0, 1000),
         unscripted, "without --movement"},
        {"pause", "The longest rest at a waypoint", InSeconds(&S::pause, 0), unscripted, "without --movement"},
        {"movement", "Replays an ns-2 movement file", Text(&S::movement, "a file name")},
        {"ends", "The first flows' senders and receivers", Ends()},

        {"loss", "Packet error rate of data on the wireless link", Real(&S::loss, 0, 1)},
        {"ack-loss", "The same in the reverse direction", Real(&S::ackLoss, 0, 1)},
        {"rate-swing", "The uplink runs this far above --rate, then this far below, in turn",
         Rate(&S::rateSwing, DataRate())},
        {"swing-time", "Time at each of the two rates", InSeconds(&S::swingTime, 0.001),
         swings, "with --rate-swing"},
        {"outage", "Length of each outage of the wireless link", WithUnit(&S::outage)},
        {"uptime", "Time between outages", InSeconds(&S::uptime, 0.001), fails, "with --outage"},
        {"handoff", "Mean length of a handoff, in which the wireless link loses everything",
         WithUnit(&S::handoff)},
        {"handoff-period", "Time from the start of one to the next", InSeconds(&S::handoffPeriod, 0.001),
         handsOff, "with --handoff"},
        {"retries", "Times that a wireless link resends a failed frame", Whole(&S::retries, 0, 100)},
        {"max-delay", "Draws the defining link's delay anew, from --delay up to this",
         WithUnit(&S::maxDelay)},
        {"redraw-time", "Time between those draws", InSeconds(&S::redrawTime, 0.001),
         redraws, "with --max-delay"},

        {"bytes", "Each flow sends this much and closes; 0 for no end", Whole(&S::bytes, 0, 1e15),
         notPareto, "without --pareto-shape"},
        {"pareto-shape", "Draws each flow's size from a Pareto distribution of this shape; 0 for no",
         Real(&S::paretoShape, 0, 100)},
        {"pareto-mode", "Its least size in packets", Whole(&S::paretoMode, 1, 1e9),
         pareto, "with --pareto-shape"},
        {"pareto-limit", "Its greatest size in packets", Whole(&S::paretoLimit, 1, 1e9),
         pareto, "with --pareto-shape"},
        {"start-spread", "Flows start at a uniform time up to this", InSeconds(&S::startSpread, 0),
         uniformStarts, "without --start-mean"},
        {"start-mean", "Flows start at an exponential time of this mean instead",
         InSeconds(&S::startMean, 0)},
        {"flow-periods", "The first flows each run for one of these spans", Periods(&S::flowPeriods),
         bulk, "for bulk flows that never end"},
        {"playback-rate", "Each flow writes at this rate, for playback; 0bps for bulk transfer",
         Rate(&S::playbackRate, DataRate()), endless, "for flows that never end"},
        {"playback-share", "A second plays if it brings more than this share of that rate",
         Real(&S::playbackShare, 0, 1), plays, "with --playback-rate"},

        {"udp-flows", "Background UDP flows", Whole(&S::udpFlows, 0, 1000)},
        {"udp-periods", "One more UDP flow for each of these spans", Periods(&S::udpPeriods)},
        {"udp-pps", "Packets a second of each UDP flow", Real(&S::udpPps, 0.001, 1e6), udp, withUdp},
        {"udp-bytes", "Size of a UDP packet with its IP header",
         Whole(&S::udpBytes, UdpFlow::MIN_PACKET_BYTES, 65000), udp, withUdp},
        {"reverse-on", "Mean time for which UDP fills the last bottleneck's reverse direction",
         WithUnit(&S::reverseOn)},
        {"reverse-off", "Mean time between those bursts", WithUnit(&S::reverseOff),
         reverse, "with --reverse-on"},

        {"payload", "Bytes of data in a segment", Whole(&S::payload, 1, 65000)},
        {"window", "The receiver's window in segments", Whole(&S::window, 1, 1e6)},
        {"initial-window", "The first congestion window in segments",
         Whole(&S::initialWindow, 1, 1e4)},
        {"min-rto", "The least retransmission timeout", WithUnit(&S::minRto, MilliSeconds(1))},

        {"series", "Adds time series sampled at this interval; 0 for none", InSeconds(&S::series, 0)},
        {"pcap", "Captures the wireless links in files that begin with this", Text(&S::pcap, "the start of a file name")},
    };
    // clang-format on
}

} // namespace

const std::vector<Flag>&
GetFlags()
{
    static const std::vector<Flag> flags = MakeFlags();
    return flags;
}

std::string
WhyIgnored(const Flag& flag, const Scenario& scenario)
{
    std::vector<std::string> owners;
    for (const Topology& topology : GetTopologies())
    {
        if (topology.Owns(flag.name))
        {
            owners.push_back(topology.name);
        }
    }
    if (!owners.empty() && !scenario.topology->Owns(flag.name))
    {
        return "has no effect on " + scenario.topology->name + "; it is for " + Join(owners);
    }
    return flag.matters && !flag.matters(scenario) ? "has an effect only " + flag.needs : "";
}

} // namespace ns3::wt
