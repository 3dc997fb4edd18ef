#include "wt-trace-link.h"

#include "wt-lean-network.h"
#include "wt-lean-simulator.h"
#include "wt-sending-time.h"

#include "ns3/simulator.h"
#include "ns3/wt-warning.h"

namespace ns3::wt
{
namespace
{

void
Replay(const Link& link, bool forward, std::shared_ptr<const RateTrace> trace)
{
    NS_ABORT_MSG_UNLESS(trace, "A link cannot replay a null trace");
    if (!trace->GetDoubt().empty())
    {
        Warn(trace->GetDoubt());
    }
    wt_rate_replay replay{&trace->GetRule(), 0, 0};
    if (link.lean)
    {
        link.lean->wires.at(forward ? 0 : 1)->replay = &LeanSimulator::Get().Keep(replay);
        LeanSimulator::Get().Keep(std::move(trace));
        return;
    }
    const Ptr<PointToPointNetDevice> device = forward ? link.forward : link.reverse;
    NS_ABORT_MSG_UNLESS(device, "Only a point-to-point link can replay a trace");
    device->SetDataRate(trace->GetMeanRate()); // ATP's routers read it
    SetSendingTime(device, [replay, kept = std::move(trace)](uint32_t frameBytes) mutable {
        const wt_instant now = Simulator::Now().GetNanoSeconds();
        return NanoSeconds(wt_rate_replay_send(&replay, now, frameBytes - PPP_BYTES) - now);
    });
}

} // namespace

void
ReplayRateTrace(const Link& link, std::shared_ptr<const RateTrace> trace)
{
    Replay(link, true, std::move(trace));
}

void
ReplayReverseRateTrace(const Link& link, std::shared_ptr<const RateTrace> trace)
{
    Replay(link, false, std::move(trace));
}

} // namespace ns3::wt
