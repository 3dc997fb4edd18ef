#ifndef WT_ATP_HEADER_H
#define WT_ATP_HEADER_H

#include "ns3/header.h"
#include "ns3/wt-atp-wire.h"

namespace ns3::wt
{

/** ATP's header, for ns-3's packets. Peek first: a malformed one is not valid, and has no bytes. */
class AtpHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;

    wt_atp_header fields{};
    bool valid{false}; //!< Of the latest Deserialize.
};

} // namespace ns3::wt

#endif
