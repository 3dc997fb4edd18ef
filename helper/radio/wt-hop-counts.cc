#include "wt-hop-counts.h"

#include "ns3/mobility-model.h"

namespace ns3::wt
{

std::vector<std::optional<Way>>
FindWays(const NodeContainer& nodes, uint32_t destination, double range)
{
    std::vector<Vector> positions;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        positions.push_back((*node)->GetObject<MobilityModel>()->GetPosition());
    }
    std::vector<std::optional<Way>> ways(nodes.GetN());
    ways.at(destination) = Way{0, destination};
    std::vector<std::pair<uint32_t, uint32_t>> reached{{destination, 0}};
    for (size_t i = 0; i < reached.size(); i++)
    {
        const auto [near, hops] = reached[i];
        for (uint32_t far = 0; far < ways.size(); far++)
        {
            if (!ways[far] &&
                CalculateDistanceSquared(positions[near], positions[far]) <= range * range)
            {
                ways[far] = Way{hops + 1, near};
                reached.emplace_back(far, hops + 1);
            }
        }
    }
    return ways;
}

} // namespace ns3::wt
