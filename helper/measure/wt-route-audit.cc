#include "wt-route-audit.h"

#include "ns3/simulator.h"
#include "ns3/wt-compact-channel.h"
#include "ns3/wt-feedback.h"
#include "ns3/wt-radio-helper.h"
#include "ns3/wt-radio-link.h"
#include "ns3/wt-value-tag.h"

#include <array>
#include <set>

namespace ns3::wt
{
namespace
{

/** The relays that a packet has passed. */
struct Trail
{
    static constexpr const char* TYPE_NAME = "ns3::wt::TrailTag";
    uint64_t hash;
    int64_t firstRelayAt;
};

bool
IsData(const Ipv4Header& header, Ptr<const Packet> payload)
{
    return !IsRoutingPacket(header, payload) && !IsFeedback(header, payload);
}

Trail
TrailOf(Ptr<const Packet> payload)
{
    ValueTag<Trail> tag;
    return payload->PeekPacketTag(tag) ? tag.value : Trail{0, Simulator::Now().GetTimeStep()};
}

void
MarkRelay(Ipv4Address relay,
          const Ipv4Header& header,
          Ptr<const Packet> payload,
          uint32_t /* interface */)
{
    constexpr uint64_t PRIME = 1'000'003;
    if (header.GetSource() != relay && IsData(header, payload))
    {
        ValueTag<Trail> tag;
        tag.value = TrailOf(payload);
        tag.value.hash = tag.value.hash * PRIME + relay.Get();
        ConstCast<Packet>(payload)->ReplacePacketTag(tag);
    }
}

} // namespace

RouteAudit::RouteAudit(const NetDeviceContainer& radios)
{
    std::set<Ptr<Channel>> channels;
    for (auto radio = radios.Begin(); radio != radios.End(); ++radio)
    {
        const auto link = (*radio)->GetObject<RadioLink>();
        NS_ABORT_MSG_UNLESS(link, "RouteAudit needs RadioHelper's devices");
        link->TraceConnectWithoutContext("LinkFailure",
                                         MakeCallback(&RouteAudit::NoteFailure, this));
        link->TraceConnectWithoutContext("Departure",
                                         MakeCallback(&RouteAudit::NoteDeparture, this));
        if (!link->GetQueue()) // it relays below IP
        {
            link->TraceConnectWithoutContext("Arrival", MakeCallback(&RouteAudit::NoteRoute, this));
            if (channels.insert((*radio)->GetChannel()).second)
            {
                using Frame = const wt_frame_report&;
                (*radio)->GetChannel()->TraceConnectWithoutContext(
                    "Frame", Callback<void, Frame>([this](Frame) { m_counts.frames++; }));
            }
            continue;
        }
        const auto ip = (*radio)->GetNode()->GetObject<Ipv4>();
        ip->TraceConnectWithoutContext(
            "UnicastForward", MakeBoundCallback(&MarkRelay, RadioHelper::GetAddress(*radio)));
        ip->TraceConnectWithoutContext("LocalDeliver",
                                       MakeCallback(&RouteAudit::NoteArrival, this));
    }
}

void
RouteAudit::OnDataFailure(std::function<void(Ptr<const Packet>)> callback)
{
    m_callbacks.push_back(std::move(callback));
}

const RouteAudit::Counts&
RouteAudit::Get() const
{
    return m_counts;
}

void
RouteAudit::Reset()
{
    m_counts = {};
}

RouteAudit::Flow&
RouteAudit::FlowOf(const Ipv4Header& header, Ptr<const Packet> payload)
{
    std::array<uint8_t, 2> port{};
    payload->CopyData(port.data(), port.size());
    return m_flows[{header.GetSource(), header.GetProtocol(), 256 * port[0] + port[1]}];
}

void
RouteAudit::NoteFailure(const Ipv4Header& header,
                        Ptr<const Packet> payload,
                        Mac48Address /* nextHop */)
{
    if (!IsData(header, payload))
    {
        m_counts.ackFailures += IsRoutingPacket(header, payload) ? 0 : 1;
        return;
    }
    m_counts.dataFailures++;
    FlowOf(header, payload).failedAt = Simulator::Now();
    for (const auto& callback : m_callbacks)
    {
        callback(payload);
    }
}

void
RouteAudit::NoteArrival(const Ipv4Header& header,
                        Ptr<const Packet> payload,
                        uint32_t /* interface */)
{
    const Trail trail = TrailOf(payload);
    NoteRoute(header, payload, trail.hash, TimeStep(trail.firstRelayAt));
}

void
RouteAudit::NoteDeparture(const Ipv4Header&, Ptr<const Packet>, uint32_t, Time)
{
    m_counts.transmissions++;
}

void
RouteAudit::NoteRoute(const Ipv4Header& header,
                      Ptr<const Packet> payload,
                      uint64_t route,
                      Time relayedAt)
{
    if (!IsData(header, payload))
    {
        return;
    }
    Flow& flow = FlowOf(header, payload);
    if (flow.failedAt && relayedAt > *flow.failedAt) // it set out after the failure
    {
        flow.failedAt.reset();
        if (flow.route)
        {
            ++(*flow.route == route ? m_counts.sameRoute : m_counts.otherRoute);
        }
    }
    flow.route = route;
}

} // namespace ns3::wt
