#ifndef WT_VALUE_TAG_H
#define WT_VALUE_TAG_H

#include "ns3/tag.h"

namespace ns3::wt
{

/** A packet tag that holds a plain struct. `Value::TYPE_NAME` names its TypeId. */
template <typename Value>
class ValueTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId(Value::TYPE_NAME)
                                      .SetParent<Tag>()
                                      .SetGroupName("WirelessTransport")
                                      .AddConstructor<ValueTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof value;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.Write(reinterpret_cast<const uint8_t*>(&value), sizeof value);
    }

    void Deserialize(TagBuffer buffer) override
    {
        buffer.Read(reinterpret_cast<uint8_t*>(&value), sizeof value);
    }

    void Print(std::ostream& os) const override
    {
        os << Value::TYPE_NAME;
    }

    Value value{};
};

} // namespace ns3::wt

#endif
