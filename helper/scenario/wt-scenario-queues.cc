#include "wt-scenario-queues.h"

#include "wt-scenario-attributes.h"

#include "ns3/wt-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::wt
{
namespace
{

/** In the order of QueueType. */
std::vector<std::string>
Names()
{
    return {"drop-tail", "red", "codel", "fq-codel"};
}

} // namespace

FlagValue
QueueTypeName()
{
    return {"one of " + Join(Names()),
            [](const std::string& text, Scenario& scenario) {
                const std::vector<std::string> names = Names();
                const auto name = std::find(names.begin(), names.end(), Lowercase(text));
                if (name == names.end())
                {
                    return false;
                }
                const auto type = static_cast<QueueType>(name - names.begin());
                scenario.red = type == QueueType::RED;
                scenario.queueType = scenario.red ? QueueType::DROP_TAIL : type;
                return true;
            },
            [](const Scenario& scenario) { return Json::String(NameOf(QueueTypeOf(scenario))); },
            Names()};
}

QueueType
QueueTypeOf(const Scenario& scenario)
{
    return scenario.red ? QueueType::RED : scenario.queueType;
}

std::string
NameOf(QueueType type)
{
    return Names().at(static_cast<size_t>(type));
}

void
CheckQueueAttributes(const Scenario& scenario)
{
    const QueueType type = QueueTypeOf(scenario);
    const Settings given = SpellAttributes(scenario);
    const auto valueOf = [&given](const std::string& attribute, const std::string& usual) {
        return given.count(attribute) > 0 ? given.at(attribute) : usual;
    };
    const auto require = [](bool sound, const std::string& attribute, const std::string& rule) {
        if (!sound)
        {
            throw BadInput("--" + attribute + " " + rule + ".");
        }
    };
    if (type == QueueType::CODEL || type == QueueType::FQ_CODEL)
    {
        const std::string least = "ns3::CoDelQueueDisc::MinBytes";
        require(valueOf(least, "") != "0", least, "must be above 0");
    }
    if (type == QueueType::FQ_CODEL)
    {
        const std::string fq = "ns3::FqCoDelQueueDisc::";
        const double flows = std::stod(valueOf(fq + "Flows", "1024"));
        const double ways = std::stod(valueOf(fq + "SetWays", "8"));
        require(flows > 0, fq + "Flows", "must be above 0");
        require(valueOf(fq + "EnableSetAssociativeHash", "") != "true" ||
                    (ways > 0 && std::fmod(flows, ways) == 0),
                fq + "SetWays",
                "must divide Flows");
        require(valueOf(fq + "UseL4s", "") != "true" || given.count(fq + "CeThreshold") > 0,
                fq + "UseL4s",
                "needs CeThreshold");
    }
}

Settings
AttributesOfEcn(const Scenario& scenario)
{
    Settings attributes;
    if (scenario.ecn)
    {
        attributes[TCP_USE_ECN] = "On";
        if (QueueTypeOf(scenario) != QueueType::DROP_TAIL)
        {
            attributes[GetQueueDiscName(QueueTypeOf(scenario)) + "::UseEcn"] = "true";
        }
    }
    return attributes;
}

bool
QueuesMark(const Scenario& scenario, const Settings& given)
{
    const QueueType type = QueueTypeOf(scenario);
    const auto own = given.find(GetQueueDiscName(type) + "::UseEcn");
    return own == given.end() ? type == QueueType::FQ_CODEL : own->second == "true";
}

} // namespace ns3::wt
