#include "wt-idle-settings.h"

#include "wt-socket-factory.h"
#include "wt-tcp-stand-in.h"
#include "wt-text.h"
#include "wt-warning.h"

#include "ns3/application.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::wt
{

namespace
{

/** Of this simulation. */
struct Usage
{
    std::vector<const Transport*> installed;
    std::set<const Transport*> askedFor;
    bool checkComing{false};
};

int g_flagScopes = 0;

Usage&
GetUsage()
{
    static std::optional<Usage> usage;
    if (!usage)
    {
        usage.emplace();
        Simulator::ScheduleDestroy([] { usage.reset(); });
    }
    return *usage;
}

template <typename Item>
void
AddOnce(std::vector<Item>& items, const Item& item)
{
    if (std::count(items.begin(), items.end(), item) == 0)
    {
        items.push_back(item);
    }
}

std::string
ShortNameOf(const std::string& attribute)
{
    return attribute.substr(attribute.rfind(':') + 1);
}

std::string
Advise(const std::string& attribute, const std::vector<const Transport*>& transports)
{
    for (const Transport* transport : transports)
    {
        std::vector<std::string> own = transport->GetParameters();
        for (const auto& role : transport->roles)
        {
            own.push_back(role.second);
        }
        for (const std::string& other : own)
        {
            if (other != attribute && ShortNameOf(other) == ShortNameOf(attribute))
            {
                return "set " + other + " instead";
            }
        }
    }
    TypeId type;
    const Transport* owner =
        TypeId::LookupByNameFailSafe(OwnerOf(attribute), &type) ? FindTransport(type) : nullptr;
    return owner ? "run " + owner->name + ", or leave it out" : "leave it out";
}

bool
IsAsItWas(const std::string& attribute)
{
    TypeId::AttributeInformation info;
    TypeId::LookupByName(OwnerOf(attribute)).LookupAttributeByName(ShortNameOf(attribute), &info);
    return info.initialValue->SerializeToString(info.checker) ==
           info.originalInitialValue->SerializeToString(info.checker);
}

/** Which of ns-3's own TCPs the applications will get. Adds all that they ask for to `factories`.
 */
std::vector<const Transport*>
FindStockApplications(std::set<TypeId>& factories)
{
    std::vector<const Transport*> stock;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto tcp = (*node)->GetObject<TcpL4Protocol>();
        for (uint32_t i = 0; tcp && i < (*node)->GetNApplications(); i++)
        {
            TypeIdValue factory;
            TypeIdValue control;
            if (!(*node)->GetApplication(i)->GetAttributeFailSafe("Protocol", factory))
            {
                continue;
            }
            factories.insert(factory.Get());
            tcp->GetAttribute("SocketType", control);
            const Transport* transport =
                factory.Get() == TcpSocketFactory::GetTypeId() && !(*node)->GetObject<TcpStandIn>()
                    ? FindTransport(control.Get())
                    : nullptr;
            if (transport && transport->socketType)
            {
                AddOnce(stock, transport);
            }
        }
    }
    return stock;
}

void
CheckScript()
{
    Usage& usage = GetUsage();
    usage.checkComing = false;
    std::set<TypeId> factories;
    const std::vector<const Transport*> stock = FindStockApplications(factories);
    std::vector<const Transport*> transports = stock;
    for (const Transport* transport : usage.installed)
    {
        if (!stock.empty() && std::count(stock.begin(), stock.end(), transport) == 0 &&
            usage.askedFor.count(transport) == 0 &&
            factories.count(TransportSocketFactory::GetTypeIdFor(*transport)) == 0)
        {
            Warn(transport->name +
                 " is installed, but the applications ask for ns3::TcpSocketFactory and run on " +
                 stock.front()->name + "; give them the helper's GetSocketFactory()" +
                 (transport->tcp ? ", or call its InstallAsTcp" : ""));
        }
        AddOnce(transports, transport);
    }

    const Settings given = GetConfiguredDefaults();
    for (const auto& [attribute, value] : given)
    {
        const auto lacks = [&, &name = attribute](const Transport* transport) {
            return transport->GetUse(name, given).kind == Use::UNSUPPORTED;
        };
        const bool picksStock =
            attribute == "ns3::TcpL4Protocol::SocketType" &&
            std::any_of(transports.begin(),
                        transports.end(),
                        [&, &name = value](const Transport* transport) {
                            return transport->socketType && transport->name == name;
                        });
        if (!picksStock &&
            (!IsAsItWas(attribute) || std::any_of(transports.begin(), transports.end(), lacks)))
        {
            CheckUse(attribute, attribute, transports, given);
        }
    }
}

} // namespace

std::string
OwnerOf(const std::string& attribute)
{
    return attribute.substr(0, attribute.rfind("::"));
}

bool
IsTransportAttribute(const std::string& attribute)
{
    TypeId owner;
    if (!TypeId::LookupByNameFailSafe(OwnerOf(attribute), &owner))
    {
        return false;
    }
    const auto owns = [owner](const Transport* transport) {
        return transport->type.IsChildOf(owner) ||
               std::count(transport->routerTypes.begin(), transport->routerTypes.end(), owner) > 0;
    };
    return attribute.rfind("ns3::Tcp", 0) == 0 || attribute.rfind("ns3::Rtt", 0) == 0 ||
           FindTransport(owner) ||
           std::any_of(GetTransports().begin(), GetTransports().end(), owns);
}

void
WarnOfIdleSetting(const std::string& name, const std::string& where, const std::string& advice)
{
    Warn((g_flagScopes > 0 ? "--" : "") + name + " has no effect " + where + "; " + advice);
}

bool
CheckUse(const std::string& attribute,
         const std::string& name,
         const std::vector<const Transport*>& transports,
         const Settings& given)
{
    bool honoured = false;
    bool warned = false;
    std::vector<std::string> names;
    std::string advice;
    for (const Transport* transport : transports)
    {
        const Use use = transport->GetUse(attribute, given);
        honoured = honoured || use.kind == Use::HONOURED;
        if (use.kind == Use::UNSUPPORTED)
        {
            WarnOfIdleSetting(name, "on " + transport->name, use.advice);
            warned = true;
        }
        AddOnce(names, transport->name);
        advice = advice.empty() ? use.advice : advice;
    }
    if (!honoured && !warned)
    {
        WarnOfIdleSetting(name,
                          "on " + Join(names, " or "),
                          advice.empty() ? Advise(attribute, transports) : advice);
    }
    return honoured;
}

Settings
GetConfiguredDefaults(bool (*wanted)(const std::string& attribute))
{
    Settings configured;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); i++)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t j = 0; j < type.GetAttributeN(); j++)
        {
            const TypeId::AttributeInformation info = type.GetAttribute(j);
            if (info.initialValue != info.originalInitialValue &&
                wanted(type.GetAttributeFullName(j)))
            {
                configured[type.GetAttributeFullName(j)] =
                    info.initialValue->SerializeToString(info.checker);
            }
        }
    }
    return configured;
}

void
NoteInUse(const Transport& transport)
{
    Usage& usage = GetUsage();
    if (g_flagScopes == 0 &&
        std::count(usage.installed.begin(), usage.installed.end(), &transport) == 0)
    {
        usage.installed.push_back(&transport);
        if (!std::exchange(usage.checkComing, true))
        {
            Simulator::ScheduleNow(&CheckScript);
        }
    }
}

void
NoteAskedFor(const Transport& transport)
{
    GetUsage().askedFor.insert(&transport);
}

SettingsFromFlags::SettingsFromFlags()
{
    g_flagScopes++;
}

SettingsFromFlags::~SettingsFromFlags()
{
    g_flagScopes--;
}

} // namespace ns3::wt
