/* The descriptors of TCP. */
#ifndef WT_TCP_TRANSPORTS_H
#define WT_TCP_TRANSPORTS_H

#include "ns3/wt-transport.h"
#include "ns3/wt-variant.h"

namespace ns3::wt
{

/** A variant on our sender. Its TypeId must exist: RegisterVariant does both. */
Transport DescribeVariant(const wt_variant* variant);

/** ns-3's own TCP, if `name` is that of a TcpCongestionOps. */
std::optional<Transport> DescribeStockTcp(const std::string& name);

} // namespace ns3::wt

#endif
