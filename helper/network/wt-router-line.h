#ifndef WT_ROUTER_LINE_H
#define WT_ROUTER_LINE_H

#include "wt-network.h"

namespace ns3::wt
{

/**
 * Routers in a line, with hosts attached: the shape of every wired topology here. Nodes get an
 * IPv4 stack and static routes. Router r and its hosts are in 10.r.0.0/16.
 */
class RouterLine
{
  public:
    static constexpr uint32_t MAX_ROUTERS = 60;  //!< A packet's TTL starts at 64.
    static constexpr uint32_t MAX_HOSTS = 10000; //!< On one router.

    struct Host
    {
        Ptr<Node> node;
        Ipv4Address address;
        uint32_t router{0};
        LinkSettings settings;
        Link link;
    };

    /** Data flows from lower-numbered routers to higher ones, over the links in `backbone`. */
    explicit RouterLine(std::vector<LinkSettings> backbone);

    Host AddSender(uint32_t router, const LinkSettings& access);
    Host AddReceiver(uint32_t router, const LinkSettings& access);
    void AddPath(const Host& sender, const Host& receiver, bool cross = false);
    /** Adds two hosts for traffic back over the last link between routers, at that link's rate. */
    void AddReversePath(Time accessDelay);
    /** Its two steps: the links of those hosts, and the path from `far` to `near`. */
    static LinkSettings GetReverseAccess(const std::vector<LinkSettings>& backbone, Time delay);
    void SetReversePath(const Host& near, const Host& far);
    /** The first link to be marked also becomes the defining one. */
    void MarkWireless(const Link& link);
    /** The links between the routers, in order. */
    const std::vector<Link>& GetBackbone() const;
    const Network& GetNetwork() const;

  private:
    Path Describe(const Host& sender, const Host& receiver) const;
    Host AddHost(uint32_t router, const LinkSettings& access, bool sends);
    Link Connect(Ptr<Node> from, Ptr<Node> to, const LinkSettings& settings, uint32_t router);

    std::vector<LinkSettings> m_backbone;
    std::vector<Link> m_backboneLinks;
    std::vector<uint32_t> m_subnetsUsed;
    Network m_network;
};

} // namespace ns3::wt

#endif
