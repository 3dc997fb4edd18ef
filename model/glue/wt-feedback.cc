#include "wt-feedback.h"

#include "wt-value-tag.h"

#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"

#include <array>

namespace ns3::wt
{

namespace
{

struct Feedback
{
    static constexpr const char* TYPE_NAME = "ns3::wt::FeedbackTag";
};

} // namespace

void
MarkAsFeedback(Ptr<Packet> packet)
{
    packet->AddPacketTag(ValueTag<Feedback>());
}

bool
IsFeedback(const Ipv4Header& header, Ptr<const Packet> payload)
{
    if (header.GetProtocol() != TcpL4Protocol::PROT_NUMBER)
    {
        ValueTag<Feedback> tag;
        return payload->PeekPacketTag(tag);
    }
    std::array<uint8_t, 14> start{}; // up to the header's length in words, and the flags
    payload->CopyData(start.data(), start.size());
    return header.GetFragmentOffset() == 0 && payload->GetSize() == 4U * (start[12] / 16U) &&
           (start[13] & (TcpHeader::ACK | TcpHeader::RST)) != 0 &&
           (start[13] & TcpHeader::FIN) == 0;
}

} // namespace ns3::wt
