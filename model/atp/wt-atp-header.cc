#include "wt-atp-header.h"

#include <array>

namespace ns3::wt
{

NS_OBJECT_ENSURE_REGISTERED(AtpHeader);

TypeId
AtpHeader::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::AtpHeader")
                                  .SetParent<Header>()
                                  .SetGroupName("WirelessTransport")
                                  .AddConstructor<AtpHeader>();
    return tid;
}

TypeId
AtpHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
AtpHeader::GetSerializedSize() const
{
    return wt_atp_header_bytes(&fields);
}

void
AtpHeader::Serialize(Buffer::Iterator start) const
{
    std::array<uint8_t, WT_ATP_MAX_BYTES> bytes{};
    wt_atp_write(&fields, bytes.data());
    start.Write(bytes.data(), GetSerializedSize());
}

uint32_t
AtpHeader::Deserialize(Buffer::Iterator start)
{
    const uint32_t size = start.GetRemainingSize();
    std::array<uint8_t, WT_ATP_MAX_BYTES> bytes{};
    start.Read(bytes.data(), std::min<uint32_t>(size, bytes.size()));
    valid = wt_atp_read(bytes.data(), size, &fields);
    return valid ? GetSerializedSize() : 0;
}

void
AtpHeader::Print(std::ostream& out) const
{
    constexpr std::array KINDS{"?", "Open", "Data", "Close", "Feedback", "Reset"};
    out << fields.source_port << " > " << fields.destination_port << ' ' << KINDS.at(fields.kind)
        << (fields.probe ? " Probe" : "") << " Seq=" << fields.sequence
        << " D=" << 1e3 * wt_atp_delay_seconds(fields.delay) << "ms";
    for (size_t i = 0; i < fields.block_count; i++)
    {
        out << " [" << fields.blocks[i].start << ';' << fields.blocks[i].end << ')';
    }
}

} // namespace ns3::wt
