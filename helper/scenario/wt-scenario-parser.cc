/* From wt-sim's arguments to a checked Scenario. */
#include "wt-scenario-attributes.h"
#include "wt-scenario-flags.h"
#include "wt-scenario-radio-checks.h"

#include "ns3/wt-text.h"
#include "ns3/wt-transport-helper.h"

#include <algorithm>

namespace ns3::wt
{
namespace
{

using Given = std::map<std::string, std::string>;

constexpr uint64_t MAX_WINDOW_BYTES = 1U << 29U; // half of what TCP's window scaling can announce
constexpr double MAX_SAMPLES = 1e6;
constexpr uint64_t MAX_WRITES_A_SECOND = 1'000'000;

Given
SplitArguments(const std::vector<std::string>& arguments)
{
    Given given;
    for (const std::string& argument : arguments)
    {
        const size_t equals = argument.find('=');
        if (argument.rfind("--", 0) != 0 || equals == std::string::npos)
        {
            throw BadInput("'" + argument + "' is not of the form --flag=value. See --help.");
        }
        // As in ns-3, the last of a repeated flag counts.
        given[argument.substr(2, equals - 2)] = argument.substr(equals + 1);
    }
    return given;
}

void
ReadOtherNames(const Given& given, Scenario& scenario)
{
    std::vector<std::string> flags;
    for (const Flag& flag : GetFlags())
    {
        flags.push_back("--" + flag.name);
    }
    for (const auto& [name, value] : given)
    {
        if (std::count(flags.begin(), flags.end(), "--" + name) > 0)
        {
            continue;
        }
        if (!IsAttributeName(name))
        {
            throw BadInput("--" + name + " is not a flag; --help lists them." +
                           Suggest("--" + name, flags));
        }
        CheckAttribute(name, value);
        scenario.attributes[name] = value;
    }
}

void
ReadFlag(const Flag& flag, const std::string& text, Scenario& scenario)
{
    if (!flag.value.read(text, scenario))
    {
        throw BadInput("--" + flag.name + "=" + text + " is not valid: it takes " +
                       flag.value.accepts + "." + Suggest(text, flag.value.names));
    }
}

void
CountFlows(bool flowsGiven, Scenario& scenario)
{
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
    const auto flows = std::find_if(GetFlags().begin(), GetFlags().end(), [](const Flag& flag) {
        return flag.name == "flows";
    });
    ReadFlag(*flows, std::to_string(total), scenario);
}

void
CheckBottlenecks(const Scenario& scenario)
{
    const Time shortest = 2 * scenario.delay + 4 * scenario.accessDelay;
    if (!scenario.maxRtt.IsZero() && scenario.maxRtt < shortest)
    {
        throw BadInput("--max-rtt must be at least the links' own round trip, " +
                       FormatTime(shortest) + ".");
    }
    if (!scenario.maxRtt.IsZero() && scenario.flows == 1)
    {
        throw BadInput("--max-rtt has an effect only with two or more flows.");
    }
    const std::string flows = "--flows, " + std::to_string(scenario.flows) + ".";
    if (scenario.wirelessFlows > scenario.flows)
    {
        throw BadInput("--wireless-flows must be at most " + flows);
    }
    if (scenario.crossFlows >= scenario.flows)
    {
        throw BadInput("--cross-flows must be below " + flows);
    }
    if (scenario.wirelessFlows == 0 && !scenario.pcap.empty())
    {
        throw BadInput("--pcap captures wireless links, so --wireless-flows must be above 0.");
    }
}

void
CheckTraffic(const Scenario& scenario)
{
    for (const Scenario::Group& group : scenario.protocols)
    {
        if ((scenario.bytes > 0 || scenario.paretoShape > 0) &&
            !TransportHelper(group.protocol).IsReliable())
        {
            throw BadInput(std::string(scenario.bytes > 0 ? "--bytes" : "--pareto-shape") +
                           " needs a protocol that resends what is lost, and " + group.protocol +
                           " does not.");
        }
    }
    if (scenario.flowPeriods.size() > scenario.flows)
    {
        throw BadInput("--flow-periods must have at most one span for each flow, so " +
                       std::to_string(scenario.flows) + ".");
    }
    const DataRate fastest(8 * scenario.payload * MAX_WRITES_A_SECOND);
    if (scenario.playbackRate > fastest)
    {
        throw BadInput("--playback-rate must be at most " + FormatRate(fastest) +
                       " at this --payload.");
    }
    if (!scenario.reverseOn.IsZero() && scenario.reverseOn < MilliSeconds(1))
    {
        throw BadInput("--reverse-on must be at least 1ms.");
    }
}

void
CheckTogether(const Scenario& scenario)
{
    CheckBottlenecks(scenario);
    CheckTraffic(scenario);
    if (scenario.rateSwing >= scenario.rate)
    {
        throw BadInput("--rate-swing must be below --rate, " + FormatRate(scenario.rate) + ".");
    }
    if (scenario.warmup >= scenario.duration)
    {
        throw BadInput("--warmup must be below --duration, " + FormatTime(scenario.duration) + ".");
    }
    if (!scenario.maxDelay.IsZero() && scenario.maxDelay < scenario.delay)
    {
        throw BadInput("--max-delay must be at least --delay, " + FormatTime(scenario.delay) + ".");
    }
    if (scenario.hops < scenario.topology->minHops)
    {
        throw BadInput("--hops must be at least " + std::to_string(scenario.topology->minHops) +
                       " on " + scenario.topology->name + ".");
    }
    if (scenario.paretoLimit < scenario.paretoMode)
    {
        throw BadInput("--pareto-limit must be at least --pareto-mode, " +
                       std::to_string(scenario.paretoMode) + ".");
    }
    if (scenario.window * scenario.payload > MAX_WINDOW_BYTES)
    {
        throw BadInput("--window must be at most " +
                       std::to_string(MAX_WINDOW_BYTES / scenario.payload) + " at this --payload.");
    }
    const auto buffer = scenario.attributes.find("ns3::TcpSocket::SndBufSize");
    if (buffer != scenario.attributes.end() && ParseNumber(buffer->second) < scenario.payload)
    {
        throw BadInput("--" + buffer->first + " must be at least --payload.");
    }
    const double shortest =
        scenario.duration.GetSeconds() * static_cast<double>(scenario.flows) / MAX_SAMPLES;
    if (!scenario.series.IsZero() && scenario.series.GetSeconds() < shortest)
    {
        throw BadInput("--series must be at least " + FormatNumber(shortest) +
                       " s for this --duration and --flows.");
    }
}

} // namespace

Scenario
ParseScenario(const std::vector<std::string>& arguments)
{
    Given given = SplitArguments(arguments);
    given.emplace("topology", GetTopologies().front().name);
    Scenario scenario;
    ReadOtherNames(given, scenario);
    for (const Flag& flag : GetFlags()) // --topology is first, so its presets come first
    {
        if (given.count(flag.name) > 0)
        {
            ReadFlag(flag, given.at(flag.name), scenario);
        }
    }
    for (const Flag& flag : GetFlags())
    {
        const std::string reason = WhyIgnored(flag, scenario);
        if (given.count(flag.name) > 0 && !reason.empty())
        {
            throw BadInput("--" + flag.name + " " + reason + ".");
        }
    }
    if (scenario.reverseRate == 0)
    {
        scenario.reverseRate = scenario.rate;
    }
    CountFlows(given.count("flows") > 0, scenario);
    if (given.count("wireless-flows") == 0)
    {
        scenario.wirelessFlows = scenario.flows;
    }
    if (given.count("cross-flows") == 0)
    {
        scenario.crossFlows = scenario.flows / 2;
    }
    if (scenario.topology->HasRadios())
    {
        CompleteRadioScenario(scenario, given.count("nodes") > 0, given.count("hops") > 0);
    }
    CheckTogether(scenario);
    return scenario;
}

} // namespace ns3::wt
