#ifndef WT_TFRC_TRANSPORT_H
#define WT_TFRC_TRANSPORT_H

#include "ns3/wt-transport.h"

namespace ns3::wt
{

/** The descriptor of `tfrc`. */
Transport DescribeTfrc();

} // namespace ns3::wt

#endif
