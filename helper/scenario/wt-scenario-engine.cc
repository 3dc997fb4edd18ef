#include "wt-scenario-engine.h"

#include "wt-scenario-attributes.h"
#include "wt-scenario-queues.h"

#include "ns3/global-value.h"
#include "ns3/string.h"
#include "ns3/wt-idle-settings.h"
#include "ns3/wt-lean-network.h"
#include "ns3/wt-lean-simulator.h"
#include "ns3/wt-transport-helper.h"

#include <cstdlib>

namespace ns3::wt
{

namespace
{

bool
IsModelled(const std::string& attribute, const std::string& value)
{
    if (attribute == "ns3::TcpSocketBase::MaxWindowSize") // it can round a window down to 0
    {
        return false;
    }

    return IsTransportAttribute(attribute) || IsOfLeanRed(attribute, value) ||
           attribute == "SchedulerType" || attribute == "ChecksumEnabled";
}

} // namespace

std::string
WhatLeanLacks(const Scenario& scenario)
{
    if (!scenario.topology->plan)
    {
        return "the topology " + scenario.topology->name;
    }
    for (const Scenario::Group& group : scenario.protocols)
    {
        if (!TransportHelper(group.protocol).GetTransport().variant)
        {
            return group.protocol;
        }
    }
    if (!scenario.pcap.empty())
    {
        return "packets to capture";
    }
    if (QueueTypeOf(scenario) != QueueType::DROP_TAIL && QueueTypeOf(scenario) != QueueType::RED)
    {
        return "the queue type " + NameOf(QueueTypeOf(scenario));
    }
    if (scenario.ecn)
    {
        return "ECN";
    }
    // A program that runs scenarios may have set defaults of its own.
    Settings given = SpellAttributes(scenario);
    given.merge(GetConfiguredDefaults([](const std::string&) { return true; }));
    // ECN changes nothing until a queue marks, and a queue's own UseEcn is not modelled.
    for (const auto& [attribute, value] : given)
    {
        if (!IsModelled(attribute, value))
        {
            return "the attribute " + attribute;
        }
    }
    StringValue simulator;
    GlobalValue::GetValueByName("SimulatorImplementationType", simulator);
    if (simulator.Get() != "ns3::DefaultSimulatorImpl")
    {
        return "the clock of " + simulator.Get();
    }
    return std::getenv("NS_ATTRIBUTE_DEFAULT") ? "the attributes in NS_ATTRIBUTE_DEFAULT" : "";
}

bool
StartLeanEngine(const Scenario& scenario)
{
    const bool lean =
        scenario.engine != "full" && WhatLeanLacks(scenario).empty() && LeanSimulator::Start();
    if (scenario.engine == "lean" && !lean)
    {
        throw BadInput(
            "--engine cannot be lean once the program has used ns-3's simulator or attributes.");
    }
    return lean;
}

} // namespace ns3::wt
