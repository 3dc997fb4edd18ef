#ifndef WT_HOP_COUNTS_H
#define WT_HOP_COUNTS_H

#include "ns3/node-container.h"

#include <optional>
#include <vector>

namespace ns3::wt
{

/** A node's shortest path to some destination. */
struct Way
{
    uint32_t hops{0};
    uint32_t nextHop{0}; //!< Its place among the nodes.
};

/** Each node's way to the node at place `destination`, if it has one, as they now stand. */
std::vector<std::optional<Way>> FindWays(const NodeContainer& nodes,
                                         uint32_t destination,
                                         double range);

} // namespace ns3::wt

#endif
