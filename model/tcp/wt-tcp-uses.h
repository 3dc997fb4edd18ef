/* Which of TCP's attributes each TCP honours. */
#ifndef WT_TCP_USES_H
#define WT_TCP_USES_H

#include "ns3/wt-transport.h"
#include "ns3/wt-variant.h"

namespace ns3::wt
{

/** On our sender. Nothing for an attribute that is not TCP's. */
std::optional<Use> UseByVariant(const wt_variant& variant,
                                const std::string& attribute,
                                const Settings& given);

/** In ns-3's own TCP, under this congestion control. */
std::optional<Use> UseByStockTcp(TypeId control,
                                 const std::string& attribute,
                                 const Settings& given);

} // namespace ns3::wt

#endif
