#include "wt-hop-counts.h"

#include "ns3/mobility-model.h"

#include <numeric>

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
    std::vector<uint32_t> unreached(ways.size());
    std::iota(unreached.begin(), unreached.end(), 0);
    unreached.erase(unreached.begin() + destination);
    for (size_t i = 0; i < reached.size(); i++)
    {
        const auto [near, hops] = reached[i];
        size_t left = 0;
        for (const uint32_t far : unreached)
        {
            // Written out, since a call into ns-3 takes several times as long.
            const double x = positions[far].x - positions[near].x;
            const double y = positions[far].y - positions[near].y;
            const double z = positions[far].z - positions[near].z;
            if (x * x + y * y + z * z > range * range)
            {
                unreached[left++] = far;
                continue;
            }
            ways[far] = Way{hops + 1, near};
            reached.emplace_back(far, hops + 1);
        }
        unreached.resize(left);
    }
    return ways;
}

} // namespace ns3::wt
