/* A variant's TCP option on the wire. */
#ifndef WT_VARIANT_OPTION_H
#define WT_VARIANT_OPTION_H

#include "ns3/tcp-header.h"
#include "ns3/wt-events.h"

namespace ns3::wt
{

/** Adds the option to a header, unless its kind is 0. */
void AppendVariantOption(TcpHeader& header, const wt_option& option);
/** The first option of an experimental kind in a received header; of kind 0 if there is none. */
wt_option FindVariantOption(const TcpHeader& header);

} // namespace ns3::wt

#endif
