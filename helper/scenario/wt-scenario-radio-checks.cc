#include "wt-scenario-radio-checks.h"

#include "ns3/wt-movement-file.h"
#include "ns3/wt-router-line.h"
#include "ns3/wt-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::wt
{
namespace
{

constexpr uint64_t MAX_HEADER_BYTES = 80; // IP, and TCP with all its options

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

void
CheckRadio(const Scenario& scenario)
{
    const std::vector<DataRate> rates = RadioHelper::GetRates();
    if (std::count(rates.begin(), rates.end(), scenario.rate) == 0)
    {
        std::vector<std::string> names(rates.size());
        std::transform(rates.begin(), rates.end(), names.begin(), FormatRate);
        throw BadInput("--rate must be one of 802.11b's: " + Join(names) + ".");
    }
    if (scenario.sensingRange < scenario.range)
    {
        throw BadInput("--sensing-range must be at least --range, " + FormatNumber(scenario.range) +
                       ".");
    }
    for (const auto& [flag, bytes, most] :
         {std::tuple(
              "--payload", scenario.payload, RadioHelper::MAX_PACKET_BYTES - MAX_HEADER_BYTES),
          std::tuple("--udp-bytes", scenario.udpBytes, uint64_t{RadioHelper::MAX_PACKET_BYTES})})
    {
        if (bytes > most)
        {
            throw BadInput(flag + (" must be at most " + std::to_string(most)) +
                           " to fit an 802.11 frame.");
        }
    }
}

void
CheckEnds(const Scenario& scenario)
{
    const uint64_t paths = scenario.flows + scenario.udpFlows + scenario.udpPeriods.size();
    if (scenario.ends.size() > paths)
    {
        throw BadInput("--ends must have at most one pair for each flow, so " +
                       std::to_string(paths) + ".");
    }
    for (const auto& [sender, receiver] : scenario.ends)
    {
        if (std::max(sender, receiver) >= scenario.nodes)
        {
            throw BadInput("--ends names node " + std::to_string(std::max(sender, receiver)) +
                           ", but the nodes run from 0 to " + std::to_string(scenario.nodes - 1) +
                           ".");
        }
    }
}

} // namespace

void
CompleteRadioScenario(Scenario& scenario, bool nodesGiven, bool hopsGiven)
{
    if (!scenario.movement.empty())
    {
        ReadScript(scenario, nodesGiven);
    }
    if (scenario.topology->dimensions > 0)
    {
        CountLattice(scenario, nodesGiven, hopsGiven);
    }
    CheckRadio(scenario);
    CheckEnds(scenario);
}

} // namespace ns3::wt
