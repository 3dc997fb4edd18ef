#include "wt-transport-helper.h"

#include "wt-text.h"

#include "ns3/ipv4.h"
#include "ns3/object-factory.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/wt-atp-socket.h"
#include "ns3/wt-link-notifier.h"
#include "ns3/wt-tfrc-socket.h"
#include "ns3/wt-variant-types.h"

namespace ns3::wt
{
namespace
{

bool
IsCongestionControl(TypeId tid)
{
    // ns-3.37 files CUBIC under TcpSocketBase by mistake, so only an instance can tell.
    const bool candidate =
        tid.IsChildOf(TcpCongestionOps::GetTypeId()) || tid.IsChildOf(TcpSocketBase::GetTypeId());
    return candidate && tid.HasConstructor() &&
           DynamicCast<TcpCongestionOps>(ObjectFactory(tid.GetName()).Create());
}

} // namespace

TransportHelper::TransportHelper(const std::string& protocol)
{
    const auto name = FindProtocol(protocol);
    if (!name)
    {
        NS_FATAL_ERROR("No protocol is named '" << protocol << "'. There are "
                                                << Join(GetProtocols())
                                                << ", and ns-3's own, such as ns3::TcpCubic");
    }
    m_name = *name;
    m_variant = FindVariant(m_name);
    m_protocol = m_variant      ? GetSocketTypeId(m_variant)
                 : IsTcp()      ? TypeId::LookupByName(m_name)
                 : IsReliable() ? AtpSocket::GetTypeId()
                                : TfrcSocket::GetTypeId();
}

std::vector<std::string>
TransportHelper::GetProtocols()
{
    std::vector<std::string> names;
    for (const wt_variant* variant : GetVariants())
    {
        names.emplace_back(variant->name);
    }
    names.emplace_back(AtpSocket::PROTOCOL);
    names.emplace_back(TfrcSocket::PROTOCOL);
    return names;
}

std::optional<std::string>
TransportHelper::FindProtocol(const std::string& name)
{
    if (const wt_variant* variant = FindVariant(name))
    {
        return variant->name;
    }
    if (Lowercase(name) == AtpSocket::PROTOCOL || Lowercase(name) == TfrcSocket::PROTOCOL)
    {
        return Lowercase(name);
    }
    TypeId tid;
    if (TypeId::LookupByNameFailSafe(name, &tid) && IsCongestionControl(tid))
    {
        return name;
    }
    return std::nullopt;
}

void
TransportHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    TypeId::AttributeInformation info;
    NS_ABORT_MSG_UNLESS(GetSocketType().LookupAttributeByName(name, &info),
                        GetSocketType().GetName() << " has no attribute " << name);
    const Ptr<AttributeValue> valid = info.checker->CreateValidValue(value);
    NS_ABORT_MSG_UNLESS(valid,
                        "Attribute " << name << " of " << m_name << " takes "
                                     << info.checker->GetValueTypeName() << " "
                                     << info.checker->GetUnderlyingTypeInformation());
    m_attributes[name] = valid;
}

void
TransportHelper::Install(const NodeContainer& nodes) const
{
    const std::string factory = GetSocketFactory();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        NS_ABORT_MSG_UNLESS((*node)->GetObject<TcpL4Protocol>(),
                            "Node " << (*node)->GetId()
                                    << " has no TCP: call InternetStackHelper::Install first");
        const auto installed = FindFactory(*node);
        if (installed && installed->IsSetUp())
        {
            NS_ABORT_MSG_IF(Describe(installed->GetSocketAttributes()) != Describe(m_attributes),
                            "Node " << (*node)->GetId() << " has " << m_name
                                    << " already, with other attributes. Set those that differ "
                                       "on the sockets, before they connect");
            continue;
        }
        if (!installed)
        {
            (*node)->AggregateObject(ObjectFactory(factory).Create());
        }
        FindFactory(*node)->Setup(m_protocol, m_variant, m_attributes);
    }
    InstallOnRouters(nodes);
}

void
TransportHelper::InstallOnRouters(const NodeContainer& nodes) const
{
    const bool atp = m_protocol == AtpSocket::GetTypeId();
    if (!atp && !(m_variant && m_variant->on_link_failure))
    {
        return;
    }
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (!(*node)->GetObject<Ipv4>())
        {
            continue;
        }
        LinkNotifier::Install(*node, atp ? WT_ATP_IP_PROTOCOL : TcpL4Protocol::PROT_NUMBER);
        if (atp)
        {
            AtpProtocol::Install(*node);
        }
    }
}

int64_t
TransportHelper::AssignStreams(const NodeContainer& nodes, int64_t stream) const
{
    int64_t used = 0;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto factory = FindFactory(*node);
        NS_ABORT_MSG_UNLESS(factory && factory->IsSetUp(),
                            "Call TransportHelper::Install before AssignStreams");
        used += factory->AssignStreams(stream + used);
    }
    return used;
}

const std::string&
TransportHelper::GetProtocol() const
{
    return m_name;
}

bool
TransportHelper::IsReliable() const
{
    return m_name != TfrcSocket::PROTOCOL;
}

bool
TransportHelper::IsTcp() const
{
    return IsReliable() && m_name != AtpSocket::PROTOCOL;
}

std::string
TransportHelper::GetSocketFactory() const
{
    TransportSocketFactory::GuardAllNodes(m_protocol, m_name);
    return TransportSocketFactory::GetTypeIdFor(m_protocol).GetName();
}

TypeId
TransportHelper::GetSocketType() const
{
    return m_variant || !IsTcp() ? m_protocol : TcpSocketBase::GetTypeId();
}

std::vector<std::string>
TransportHelper::GetObservables() const
{
    std::vector<std::string> names;
    for (size_t i = 0; m_protocol == GetSocketType() && i < m_protocol.GetTraceSourceN(); i++)
    {
        const TypeId::TraceSourceInformation source = m_protocol.GetTraceSource(i);
        if (source.callback == "ns3::TracedValueCallback::Double")
        {
            names.push_back(source.name);
        }
    }
    return names;
}

Ptr<TransportSocketFactory>
TransportHelper::FindFactory(Ptr<Node> node) const
{
    return node->GetObject<TransportSocketFactory>(
        TransportSocketFactory::GetTypeIdFor(m_protocol));
}

std::string
TransportHelper::Describe(const TransportSocketFactory::Attributes& attributes) const
{
    std::string text;
    for (const auto& [name, value] : attributes)
    {
        TypeId::AttributeInformation info;
        GetSocketType().LookupAttributeByName(name, &info);
        text += name + "=" + value->SerializeToString(info.checker) + ";";
    }
    return text;
}

} // namespace ns3::wt
