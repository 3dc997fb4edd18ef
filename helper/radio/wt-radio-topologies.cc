#include "wt-radio-topologies.h"

#include "wt-compact-radio.h"
#include "wt-hop-counts.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/wt-router-line.h"

#include <array>
#include <cmath>

namespace ns3::wt
{
namespace
{

/** Room for the detours of a search, over a path of `hops`. */
template <typename Helper>
Helper
Reaching(Helper helper, uint32_t hops)
{
    NS_ABORT_MSG_UNLESS(
        helper.hops > 0 && helper.hops <= RouterLine::MAX_ROUTERS && helper.spacing > 0,
        "A path needs 1 to " << RouterLine::MAX_ROUTERS << " hops, and a spacing above 0");
    helper.radio.maxHops = std::max(helper.radio.maxHops, hops + 2);
    return helper;
}

} // namespace

WlanHelper::WlanHelper()
{
    radio.queuePackets = wired.queuePackets;
}

Network
WlanHelper::Install(uint32_t flows) const
{
    const double radius = std::min(10.0, 0.999 * radio.range);
    RouterLine line({wired});
    const Ptr<Node> accessPoint = line.GetNetwork().routers.Get(0);
    accessPoint->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    Movement circle;
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        const double angle = 2 * M_PI * flow / flows;
        circle.starts.emplace_back(radius * std::cos(angle), radius * std::sin(angle), 0);
    }
    const NodeContainer stations = circle.CreateNodes();

    RadioHelper cell = radio;
    cell.phy = IsCompact(radio) ? RadioHelper::Phy::COMPACT : radio.phy;
    cell.routing = RadioHelper::Routing::STATIC;
    cell.destinations = NodeContainer(accessPoint);
    const NetDeviceContainer radios = cell.Install(NodeContainer(accessPoint, stations));
    std::vector<Path> paths;
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        const auto ip = stations.Get(flow)->GetObject<Ipv4>();
        Ipv4StaticRoutingHelper().GetStaticRouting(ip)->SetDefaultRoute(
            RadioHelper::GetAddress(radios.Get(0)),
            ip->GetInterfaceForDevice(radios.Get(flow + 1)));
        const RouterLine::Host receiver = line.AddReceiver(1, wired);
        paths.push_back({stations.Get(flow),
                         receiver.node,
                         receiver.address,
                         3,
                         std::min(radio.rate, wired.rate),
                         4 * wired.delay});
    }
    Network network = line.GetNetwork();
    network.paths = paths;
    network.hosts.Add(stations);
    network.devices.Add(radios);
    network.radios = radios;
    return network;
}

Network
AdHocHelper::Connect(const NodeContainer& nodes, std::vector<Ends> flows) const
{
    std::copy_n(ends.begin(), std::min(ends.size(), flows.size()), flows.begin());
    RadioHelper routed = radio;
    for (const auto& [sender, receiver] : flows)
    {
        NS_ABORT_MSG_IF(std::max(sender, receiver) >= nodes.GetN() || sender == receiver,
                        "A flow needs two of the " << nodes.GetN() << " nodes");
        routed.destinations.Add(NodeContainer(nodes.Get(sender), nodes.Get(receiver)));
    }
    Network network;
    network.hosts = nodes;
    network.devices = network.radios = routed.Install(nodes);
    for (const auto& [sender, receiver] : flows)
    {
        network.paths.push_back(
            {nodes.Get(sender),
             nodes.Get(receiver),
             RadioHelper::GetAddress(network.radios.Get(receiver)),
             FindWays(nodes, receiver, radio.range)[sender].value_or(Way()).hops,
             radio.rate,
             Time()});
    }
    return network;
}

Network
ChainHelper::Install(uint32_t flows) const
{
    const ChainHelper chain = Reaching(*this, hops);
    Movement line;
    for (uint32_t i = 0; i <= hops; i++)
    {
        line.starts.emplace_back(i * spacing, 0, 0);
    }
    return chain.Connect(line.CreateNodes(), std::vector<Ends>(flows, {0, hops}));
}

Network
GridHelper::Install(uint32_t flows) const
{
    const GridHelper grid = Reaching(*this, 2 * hops);
    const uint32_t side = hops + 1;
    Movement square;
    for (uint32_t row = 0; row < side; row++)
    {
        for (uint32_t column = 0; column < side; column++)
        {
            square.starts.emplace_back(column * spacing, row * spacing, 0);
        }
    }
    std::vector<Ends> lines;
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        const bool alongRow = flow % 2 == 0;
        const uint32_t parallel = (flows + (alongRow ? 1 : 0)) / 2;
        const uint32_t line = (2 * (flow / 2) + 1) * side / (2 * parallel);
        lines.push_back(alongRow ? Ends(line * side, line * side + hops)
                                 : Ends(line, hops * side + line));
    }
    return grid.Connect(square.CreateNodes(), lines);
}

AdHocDumbbellHelper::AdHocDumbbellHelper()
{
    radio.range = 195;
}

Network
AdHocDumbbellHelper::Install(uint32_t flows, int64_t stream) const
{
    constexpr uint32_t COLUMNS = 9;
    std::vector<Vector> starts; // column by column
    for (uint32_t column = 0; column < COLUMNS; column++)
    {
        for (uint32_t row = 0; row < 3; row++)
        {
            if (row == 1 || column < 3 || column > 5)
            {
                starts.emplace_back(column * spacing, row * spacing, 0);
            }
        }
    }
    constexpr std::array<Ends, 6> PAIRS{{{0, 18}, {19, 1}, {3, 5}, {2, 20}, {16, 4}, {15, 17}}};
    std::vector<Ends> pairs(flows);
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        pairs[flow] = PAIRS.at(flow % PAIRS.size());
    }
    RandomWaypoint motion{{(COLUMNS - 1) * spacing, 2 * spacing}};
    motion.maxSpeed = maxSpeed;
    motion.maxPause = maxPause;
    return Connect(motion.CreateNodes(starts, stream), pairs);
}

Network
ManetHelper::Install(uint32_t flows, int64_t stream) const
{
    const NodeContainer created =
        script ? script->CreateNodes()
               : motion.CreateNodes(motion.DrawStarts(nodes, stream + 1), stream + 2);
    const uint32_t count = created.GetN();
    NS_ABORT_MSG_IF(count < 2, "A network needs at least two nodes");
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    std::vector<Ends> pairs(flows);
    for (auto& [sender, receiver] : pairs)
    {
        sender = random->GetInteger(0, count - 1);
        receiver = (sender + random->GetInteger(1, count - 1)) % count;
    }
    return Connect(created, pairs);
}

} // namespace ns3::wt
