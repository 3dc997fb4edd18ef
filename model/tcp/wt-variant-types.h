/* The TypeId of each variant, with its attributes and trace sources, made from its table. */
#ifndef WT_VARIANT_TYPES_H
#define WT_VARIANT_TYPES_H

#include "ns3/random-variable-stream.h"
#include "ns3/type-id.h"
#include "ns3/wt-sender.h"

#include <vector>

namespace ns3::wt
{

/** Makes a variant known by its name. Those in `model/variants` are known from the start. */
void RegisterVariant(const wt_variant* variant);
const std::vector<const wt_variant*>& GetVariants();
/** The variant of that name, in any case, or null. */
const wt_variant* FindVariant(const std::string& name);
/** The variant that runs under this TypeId of TcpCongestionOps, or null. */
const wt_variant* FindVariant(TypeId congestionOps);
/** A stream as the C code takes it. It must outlive the sender. */
wt_random DrawFrom(const Ptr<UniformRandomVariable>& stream);
/** The TypeId of a registered variant's sockets, such as `ns3::wt::UlTcp`. */
TypeId GetSocketTypeId(const wt_variant* variant);

} // namespace ns3::wt

#endif
