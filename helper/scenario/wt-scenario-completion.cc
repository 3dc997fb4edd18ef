#include "wt-scenario-completion.h"

#include "wt-scenario-flags.h"
#include "wt-scenario-radio-checks.h"

#include "ns3/wt-movement-file.h"
#include "ns3/wt-router-line.h"
#include "ns3/wt-text.h"

#include <cmath>

namespace ns3::wt
{
namespace
{

void
ReadScript(Scenario& scenario, bool nodesGiven)
{
    try
    {
        scenario.script = ReadMovementFile(
            scenario.movement, nodesGiven ? std::optional<uint32_t>(scenario.nodes) : std::nullopt);
        scenario.nodes = scenario.script->starts.size();
    }
    catch (const BadMovementFile& error)
    {
        throw BadInput(std::string("--movement=") + error.what());
    }
}

/** On a chain or a grid, --nodes is another way to give --hops. */
void
CountLattice(Scenario& scenario, bool nodesGiven, bool hopsGiven)
{
    const bool square = scenario.topology->dimensions == 2;
    if (nodesGiven && !hopsGiven)
    {
        scenario.hops = (square ? std::llround(std::sqrt(scenario.nodes)) : scenario.nodes) - 1;
    }
    const uint64_t nodes = (scenario.hops + 1) * (square ? scenario.hops + 1 : 1);
    if (nodesGiven && (scenario.nodes != nodes || scenario.hops > RouterLine::MAX_ROUTERS))
    {
        throw BadInput("--nodes must be " + std::string(square ? "the square of " : "") +
                       "one more than --hops, which runs from 1 to " +
                       std::to_string(RouterLine::MAX_ROUTERS) + ".");
    }
    scenario.nodes = nodes;
}

} // namespace

void
CountFlows(Scenario& scenario)
{
    const bool flowsGiven = scenario.given.count("flows") > 0;
    uint64_t total = 0;
    for (const Scenario::Group& group : scenario.protocols)
    {
        total += group.flows;
    }
    if (total == 0) // the protocols share the flows evenly
    {
        const uint64_t count = scenario.protocols.size();
        total = flowsGiven ? scenario.flows : count;
        if (total % count != 0)
        {
            throw BadInput("--flows must be a multiple of " + std::to_string(count) +
                           ", the number of protocols.");
        }
        for (Scenario::Group& group : scenario.protocols)
        {
            group.flows = total / count;
        }
    }
    if (flowsGiven && scenario.flows != total)
    {
        throw BadInput("--flows must be " + std::to_string(total) +
                       ", the sum in --protocol, or be left out.");
    }
    ReadFlag(GetFlag("flows"), std::to_string(total), scenario);
}

void
FollowRate(Scenario& scenario)
{
    if (scenario.reverseRate == 0)
    {
        scenario.reverseRate = scenario.rate;
    }
}

void
MakeAllWireless(Scenario& scenario)
{
    if (scenario.given.count("wireless-flows") == 0)
    {
        scenario.wirelessFlows = scenario.flows;
    }
}

void
MakeHalfCross(Scenario& scenario)
{
    if (scenario.given.count("cross-flows") == 0)
    {
        scenario.crossFlows = scenario.flows / 2;
    }
}

void
PickRadioForDsr(Scenario& scenario)
{
    if (scenario.dsr && !scenario.compact && scenario.given.count("radio") > 0)
    {
        if (scenario.given.count("routing") > 0)
        {
            throw BadInput("--routing=dsr runs only on --radio=compact.");
        }
        scenario.dsr = false; // a world's preset, which yields to the user's radio
    }
    scenario.compact = scenario.compact || scenario.dsr;
}

void
CountNodes(Scenario& scenario)
{
    const bool nodesGiven = scenario.given.count("nodes") > 0;
    if (!scenario.movement.empty())
    {
        ReadScript(scenario, nodesGiven);
    }
    if (scenario.topology->dimensions > 0)
    {
        CountLattice(scenario, nodesGiven, scenario.given.count("hops") > 0);
    }
}

void
CompleteRadioScenario(Scenario& scenario, bool nodesGiven, bool hopsGiven)
{
    for (const auto& [name, given] : {std::pair("nodes", nodesGiven), std::pair("hops", hopsGiven)})
    {
        if (given)
        {
            scenario.given.insert(name);
        }
    }
    CountNodes(scenario);
    CheckFlags(scenario);
}

} // namespace ns3::wt
