#include "wt-lean-network.h"

#include "wt-lean-simulator.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/red-queue-disc.h"
#include "ns3/uinteger.h"
#include "ns3/wt-text.h"
#include "ns3/wt-variant-types.h"

#include <algorithm>

namespace ns3::wt
{

namespace
{

template <typename Value>
auto
RedDefault(const std::string& name)
{
    TypeId::AttributeInformation info;
    RedQueueDisc::GetTypeId().LookupAttributeByName(name, &info);
    return DynamicCast<const Value>(info.initialValue)->Get();
}

wt_red
MakeRed(DataRate rate, const Ptr<UniformRandomVariable>& random)
{
    wt_red red{};
    red.config = {RedDefault<DoubleValue>("MinTh"),
                  RedDefault<DoubleValue>("MaxTh"),
                  RedDefault<DoubleValue>("QW"),
                  1 / RedDefault<DoubleValue>("LInterm"),
                  static_cast<double>(rate.GetBitRate()) /
                      (8.0 * static_cast<double>(RedDefault<UintegerValue>("MeanPktSize"))),
                  RedDefault<BooleanValue>("Gentle"),
                  RedDefault<BooleanValue>("Wait"),
                  DrawFrom(random)};
    return red;
}

class Builder
{
  public:
    explicit Builder(const LinePlan& plan)
        : m_plan(plan),
          m_streams(m_simulator.Keep(std::vector<LeanPath::Streams>(plan.hosts.size())))
    {
        for (size_t link = 0; link < plan.CountLinks(); link++)
        {
            AddLink(plan.GetLink(link));
        }
    }

    Network Build()
    {
        Network network;
        for (const LinePlan::Ends& ends : m_plan.paths)
        {
            network.paths.push_back(MakePath(ends, true));
        }
        if (m_plan.reversePath)
        {
            network.reversePath = MakePath(*m_plan.reversePath, false);
        }
        for (const size_t link : m_plan.wirelessLinks)
        {
            network.wirelessLinks.push_back({{}, {}, m_links.at(link)});
        }
        network.definingLink.lean = m_links.at(m_plan.definingLink);
        network.leanLinks = m_links;
        return network;
    }

  private:
    void AddLink(const LinkSettings& settings)
    {
        CheckLink(settings);
        const bool red = settings.GetQueueType() == QueueType::RED;
        NS_ABORT_MSG_UNLESS(red || settings.GetQueueType() == QueueType::DROP_TAIL,
                            "The lean engine has only drop-tail and RED queues");
        LeanLink& link = m_simulator.Keep(LeanLink());
        m_links.push_back(&link);
        for (const size_t way : {0, 1})
        {
            const DataRate rate = way == 0 ? settings.rate : settings.reverseRate;
            wt_lean_wire_config config{};
            config.bits_a_second = rate.GetBitRate();
            config.delay = settings.delay.GetTimeStep();
            config.queue_packets = settings.queuePackets;
            if (red)
            {
                link.redStreams.at(way) = CreateObject<UniformRandomVariable>();
                config.red = &m_simulator.Keep(MakeRed(rate, link.redStreams.at(way)));
            }
            m_wires.push_back(wt_lean_add_wire(m_simulator.GetEngine(), &config));
            NS_ABORT_MSG_UNLESS(m_wires.back(), "Out of memory");
            link.wires.at(way) = wt_lean_configure_wire(m_wires.back());
        }
    }

    Path MakePath(const LinePlan::Ends& ends, bool forward)
    {
        std::vector<wt_lean_wire*> there;
        std::vector<wt_lean_wire*> back;
        for (const size_t link : m_plan.FindLinks(ends))
        {
            there.push_back(m_wires.at(2 * link + (forward ? 0 : 1)));
            back.insert(back.begin(), m_wires.at(2 * link + (forward ? 1 : 0)));
        }
        const wt_lean_path* route = wt_lean_add_path(
            m_simulator.GetEngine(), there.data(), back.data(), there.size(), ends.sender);
        NS_ABORT_MSG_UNLESS(route, "Out of memory");

        Path path = m_plan.Describe(ends);
        path.rate = forward ? path.rate : m_plan.hosts.at(ends.sender).access.reverseRate;
        path.firstLink.lean = m_links.at(m_plan.LinkOf(ends.sender));
        path.lean = &m_simulator.Keep(
            LeanPath{route, &m_streams.at(ends.sender), &m_streams.at(ends.receiver)});
        return path;
    }

    LeanSimulator& m_simulator{LeanSimulator::Get()};
    const LinePlan& m_plan;
    std::vector<LeanPath::Streams>& m_streams;
    std::vector<LeanLink*> m_links;
    std::vector<wt_lean_wire*> m_wires; //!< Two for each link.
};

} // namespace

Network
InstallLean(const LinePlan& plan)
{
    return Builder(plan).Build();
}

// At 0 or below, several of them make ns-3 choose values of its own.
bool
IsOfLeanRed(const std::string& attribute, const std::string& value)
{
    const auto isOneOf = [&attribute](std::initializer_list<const char*> names) {
        return std::any_of(names.begin(), names.end(), [&attribute](const char* name) {
            return attribute == std::string("ns3::RedQueueDisc::") + name;
        });
    };
    return isOneOf({"Gentle", "Wait"}) ||
           (isOneOf({"MinTh", "MaxTh", "QW", "LInterm", "MeanPktSize"}) && ParseNumber(value) > 0);
}

wt_lean_draw
KeepDraw(std::function<Time()> draw)
{
    return {[](void* kept) { return (*static_cast<std::function<Time()>*>(kept))().GetTimeStep(); },
            &LeanSimulator::Get().Keep(std::move(draw))};
}

} // namespace ns3::wt
