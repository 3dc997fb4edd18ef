#ifndef WT_SOCKET_FACTORY_H
#define WT_SOCKET_FACTORY_H

#include "ns3/random-variable-stream.h"
#include "ns3/socket-factory.h"
#include "ns3/wt-variant.h"

#include <map>

namespace ns3::wt
{

/**
 * Makes the sockets of one protocol on one node: a variant's, ATP's, TFRC's, or ns-3's own TCP with
 * a given congestion control. Each protocol has a TypeId below this one, so a node can hold
 * several.
 */
class TransportSocketFactory : public SocketFactory
{
  public:
    using Attributes = std::map<std::string, Ptr<const AttributeValue>>;

    static TypeId GetTypeId();
    /** The factory's TypeId for a socket type of ours, or for a TcpCongestionOps. */
    static TypeId GetTypeIdFor(TypeId protocol);
    /**
     * ns-3 crashes when asked for a socket on a node that lacks the factory. So every other node
     * gets one that is not set up, and says which helper to call. `name` is the helper's argument.
     */
    static void GuardAllNodes(TypeId protocol, const std::string& name);

    /** `variant` is null unless `protocol` is a variant's socket type. */
    void Setup(TypeId protocol, const wt_variant* variant, const Attributes& attributes);
    bool IsSetUp() const;
    const Attributes& GetSocketAttributes() const;
    /** Fixes the one stream that this node's sockets of this protocol draw from. */
    int64_t AssignStreams(int64_t stream);

    Ptr<Socket> CreateSocket() override;

  private:
    std::string m_name;
    TypeId m_protocol;
    const wt_variant* m_variant{nullptr};
    Attributes m_attributes;
    Ptr<UniformRandomVariable> m_random; //!< Null until Setup.
};

} // namespace ns3::wt

#endif
