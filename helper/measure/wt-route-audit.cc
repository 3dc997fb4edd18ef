#include "wt-route-audit.h"

#include "ns3/simulator.h"
#include "ns3/wt-feedback.h"
#include "ns3/wt-radio-helper.h"
#include "ns3/wt-radio-link.h"
#include "ns3/wt-value-tag.h"

#include <array>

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
    for (auto radio = radios.Begin(); radio != radios.End(); ++radio)
    {
        const auto link = (*radio)->GetObject<RadioLink>();
        NS_ABORT_MSG_UNLESS(link, "RouteAudit needs RadioHelper's devices");
        link->TraceConnectWithoutContext("LinkFailure",
                                         MakeCallback(&RouteAudit::NoteFailure, this));
        using Item = Ptr<const QueueDiscItem>;
        link->GetQueue()->TraceConnectWithoutContext(
            "Departure", Callback<void, Item>([this](Item) { m_counts.transmissions++; }));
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
    if (!IsData(header, payload))
    {
        return;
    }
    Flow& flow = FlowOf(header, payload);
    const Trail trail = TrailOf(payload);
    if (flow.failedAt &&
        TimeStep(trail.firstRelayAt) > *flow.failedAt) // it set out after the failure
    {
        flow.failedAt.reset();
        if (flow.route)
        {
            ++(*flow.route == trail.hash ? m_counts.sameRoute : m_counts.otherRoute);
        }
    }
    flow.route = trail.hash;
}

} // namespace ns3::wt
