#include "wt-leo.h"

#include "wt-impairments.h"
#include "wt-topologies.h"

#include "ns3/simulator.h"
#include "ns3/wt-handover.h"
#include "ns3/wt-variant-types.h"

namespace ns3::wt
{

LinkSettings
Handovers::Draw(const LinkSettings& mean, Ptr<UniformRandomVariable> random) const
{
    for (const double spread : {rateSpread, reverseRateSpread, delaySpread})
    {
        NS_ABORT_MSG_UNLESS(spread >= 0 && spread < 1, "A spread lies from 0 to below 1");
    }
    const wt_link_state middle{
        mean.rate.GetBitRate(), mean.reverseRate.GetBitRate(), mean.delay.GetTimeStep()};
    const wt_link_spread spread{rateSpread, reverseRateSpread, delaySpread};
    const wt_link_state state = wt_handover_draw(&middle, &spread, DrawFrom(random));
    LinkSettings drawn = mean;
    drawn.rate = state.bits_a_second;
    drawn.reverseRate = state.reverse_bits_a_second;
    drawn.delay = Time(state.delay);
    return drawn;
}

void
ScheduleHandovers(const Link& link,
                  const LinkSettings& mean,
                  const Handovers& handovers,
                  Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_IF(handovers.outage.IsStrictlyNegative() || handovers.period <= handovers.outage,
                    "Handovers need an outage of 0 or more, and a longer period");
    const LinkSettings drawn = handovers.Draw(mean, random);
    SetRates(link, drawn.rate, drawn.reverseRate);
    SetDelay(link, drawn.delay);
    Simulator::Schedule(handovers.period, [=] {
        BlackOut(link, handovers.outage);
        ScheduleHandovers(link, mean, handovers, random);
    });
}

LinePlan
LeoHelper::Plan(uint32_t flows) const
{
    return LastHopHelper{wireless, wired}.Plan(flows);
}

Network
LeoHelper::Install(uint32_t flows) const
{
    Network network = Plan(flows).Install();
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    ScheduleHandovers(network.definingLink, wireless, handovers, random);
    return network;
}

} // namespace ns3::wt
