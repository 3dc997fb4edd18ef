#include "wt-variant-types.h"

#include "wt-tcp-transports.h"
#include "wt-variant-ops.h"
#include "wt-variant-socket.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <strings.h>

namespace ns3::wt
{
namespace
{

template <typename Value>
class ParameterAccessor : public AttributeAccessor
{
  public:
    explicit ParameterAccessor(size_t index)
        : m_index(index)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        auto* host = dynamic_cast<VariantHost*>(object);
        const auto* typed = dynamic_cast<const Value*>(&value);
        return host && typed && host->SetParameter(m_index, static_cast<double>(typed->Get()));
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto* host = dynamic_cast<const VariantHost*>(object);
        auto* typed = dynamic_cast<Value*>(&value);
        if (host && typed)
        {
            typed->Set(static_cast<decltype(typed->Get())>(host->GetParameter(m_index)));
        }
        return host && typed;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    size_t m_index;
};

class ObservableAccessor : public TraceSourceAccessor
{
  public:
    explicit ObservableAccessor(size_t index)
        : m_index(index)
    {
    }

    bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        Source(object).ConnectWithoutContext(sink);
        return true;
    }

    bool Connect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
    {
        Source(object).Connect(sink, path);
        return true;
    }

    bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        Source(object).DisconnectWithoutContext(sink);
        return true;
    }

    bool Disconnect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
    {
        Source(object).Disconnect(sink, path);
        return true;
    }

  private:
    TracedValue<double>& Source(ObjectBase* object) const
    {
        return dynamic_cast<VariantHost&>(*object).GetObservable(m_index);
    }

    size_t m_index;
};

std::string
Describe(const std::string& meaning, const std::string& unit)
{
    return unit.empty() ? meaning : meaning + " (" + unit + ")";
}

void
AddParameter(TypeId tid, const wt_parameter& parameter, size_t index)
{
    const auto add = [&](auto initial, Ptr<const AttributeChecker> checker) {
        tid.AddAttribute(parameter.name,
                         Describe(parameter.meaning, parameter.unit),
                         initial,
                         Create<ParameterAccessor<decltype(initial)>>(index),
                         checker);
    };
    switch (parameter.type)
    {
    case WT_REAL:
        add(DoubleValue(parameter.initial),
            MakeDoubleChecker<double>(parameter.min, parameter.max));
        break;
    case WT_WHOLE:
        add(UintegerValue(static_cast<uint64_t>(parameter.initial)),
            MakeUintegerChecker<uint64_t>(static_cast<uint64_t>(parameter.min),
                                          static_cast<uint64_t>(parameter.max)));
        break;
    case WT_SWITCH:
        add(BooleanValue(parameter.initial != 0), MakeBooleanChecker());
        break;
    }
}

std::string
TypeName(const wt_variant* variant)
{
    return std::string("ns3::wt::") + variant->type_name;
}

std::vector<const wt_variant*>&
Registry()
{
    static std::vector<const wt_variant*> variants;
    return variants;
}

template <typename Host>
TypeId
AddType(const std::string& name, const wt_variant* variant)
{
    TypeId tid = TypeId(name).SetParent<Host>().SetGroupName("WirelessTransport");
    tid.AddConstructor<Host>();
    for (size_t i = 0; i < variant->parameter_count; i++)
    {
        AddParameter(tid, variant->parameters[i], i);
    }
    for (size_t i = 0; i < variant->observable_count; i++)
    {
        const wt_observable& observable = variant->observables[i];
        tid.AddTraceSource(observable.name,
                           Describe(observable.meaning, observable.unit),
                           Create<ObservableAccessor>(i),
                           "ns3::TracedValueCallback::Double");
    }
    return tid;
}

void
Add(const wt_variant* variant)
{
    const char* fault = wt_variant_check(variant);
    NS_ABORT_MSG_IF(fault, "Variant " << (variant->name ? variant->name : "") << ": " << fault);
    AddType<VariantSocket>(TypeName(variant), variant);
    RegisterTransport(DescribeVariant(variant));
    if (variant->congestion_ops_name)
    {
        AddType<VariantOps>(variant->congestion_ops_name, variant);
    }
    Registry().push_back(variant);
}

} // namespace

const std::vector<const wt_variant*>&
GetVariants()
{
    if (Registry().empty())
    {
        for (const wt_variant* const* variant = wt_variants; *variant; variant++)
        {
            Add(*variant);
        }
    }
    return Registry();
}

void
RegisterVariant(const wt_variant* variant)
{
    const wt_variant* known = variant->name ? FindVariant(variant->name) : nullptr;
    NS_ABORT_MSG_IF(known && known != variant, "Two variants are named " << variant->name);
    if (!known)
    {
        Add(variant);
    }
}

const wt_variant*
FindVariant(const std::string& name)
{
    for (const wt_variant* variant : GetVariants())
    {
        if (strcasecmp(variant->name, name.c_str()) == 0)
        {
            return variant;
        }
    }
    return nullptr;
}

const wt_variant*
FindVariant(TypeId congestionOps)
{
    for (const wt_variant* variant : GetVariants())
    {
        if (variant->congestion_ops_name && variant->congestion_ops_name == congestionOps.GetName())
        {
            return variant;
        }
    }
    return nullptr;
}

wt_random
DrawFrom(const Ptr<UniformRandomVariable>& stream)
{
    return {
        [](void* random) { return static_cast<UniformRandomVariable*>(random)->GetValue(0, 1); },
        PeekPointer(stream)};
}

TypeId
GetSocketTypeId(const wt_variant* variant)
{
    return TypeId::LookupByName(TypeName(variant));
}

} // namespace ns3::wt
