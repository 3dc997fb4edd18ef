#include "wt-variant-option.h"

#include "ns3/abort.h"
#include "ns3/tcp-option.h"

namespace ns3::wt
{
namespace
{

constexpr uint32_t KIND_AND_LENGTH = 2;

bool
IsExperimental(uint8_t kind)
{
    return kind == 253 || kind == 254; // RFC 4727
}

/** TcpHeader appends only kinds that it knows, so this poses as a NOP and writes its real kind. */
class OutgoingOption : public TcpOption
{
  public:
    explicit OutgoingOption(const wt_option& option)
        : m_option(option)
    {
    }

    uint8_t GetKind() const override
    {
        return NOP;
    }

    uint32_t GetSerializedSize() const override
    {
        return KIND_AND_LENGTH + m_option.length;
    }

    void Serialize(Buffer::Iterator start) const override
    {
        start.WriteU8(m_option.kind);
        start.WriteU8(static_cast<uint8_t>(GetSerializedSize()));
        start.Write(m_option.value, m_option.length);
    }

    uint32_t Deserialize(Buffer::Iterator /* start */) override
    {
        NS_FATAL_ERROR("TcpHeader reads this option as a TcpOptionUnknown");
    }

    void Print(std::ostream& os) const override
    {
        os << "kind " << unsigned{m_option.kind};
    }

  private:
    wt_option m_option;
};

} // namespace

void
AppendVariantOption(TcpHeader& header, const wt_option& option)
{
    if (option.kind == 0)
    {
        return;
    }
    NS_ABORT_MSG_IF(!IsExperimental(option.kind) || option.length > WT_MAX_OPTION_BYTES,
                    "A variant's option needs kind 253 or 254, and at most " << WT_MAX_OPTION_BYTES
                                                                             << " bytes");
    header.AppendOption(CreateObject<OutgoingOption>(option));
}

wt_option
FindVariantOption(const TcpHeader& header)
{
    wt_option found{};
    for (const auto& option : header.GetOptionList())
    {
        const uint32_t size = option->GetSerializedSize();
        if (IsExperimental(option->GetKind()) && size <= KIND_AND_LENGTH + WT_MAX_OPTION_BYTES)
        {
            Buffer bytes;
            bytes.AddAtStart(size);
            option->Serialize(bytes.Begin());
            Buffer::Iterator reader = bytes.Begin();
            found.kind = reader.ReadU8();
            found.length = static_cast<uint8_t>(reader.ReadU8() - KIND_AND_LENGTH);
            reader.Read(found.value, found.length);
            break;
        }
    }
    return found;
}

} // namespace ns3::wt
