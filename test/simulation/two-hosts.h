/* Two hosts on one link, with applications that check every byte. */
#ifndef WT_TEST_TWO_HOSTS_H
#define WT_TEST_TWO_HOSTS_H

#include "ns3/error-model.h"
#include "ns3/net-device-container.h"
#include "ns3/socket.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-socket.h"
#include "ns3/wt-transport-helper.h"

#include <functional>

/** One end of a connection. */
class Peer
{
  public:
    void Attach(ns3::Ptr<ns3::Socket> attached);
    void Write();
    void Read();

    uint64_t toWrite{0};
    std::vector<uint32_t> writeSizes{1000}; //!< Used in turn.
    bool shutsDown{true};                   //!< After its last write.
    bool reads{true};

    ns3::Ptr<ns3::Socket> socket;
    ns3::TcpSocket::TcpStates_t state{ns3::TcpSocket::CLOSED};
    uint64_t written{0};
    uint64_t received{0};
    uint64_t wrongBytes{0};
    int normalCloses{0};
    int errorCloses{0};
    bool refused{false};
    std::vector<ns3::TcpHeader> sentHeaders;

  private:
    size_t m_writes{0};
    bool m_done{false};
};

class TwoHosts
{
  public:
    /** Says whether to drop a packet, from its header and the size of its payload. */
    using Filter = std::function<bool(const ns3::TcpHeader&, uint32_t)>;

    explicit TwoHosts(bool ipv6 = false);

    /** Makes both sockets now, and connects a moment later. */
    void Connect(const ns3::wt::TransportHelper& from, const ns3::wt::TransportHelper& to);
    ns3::Ptr<ns3::Socket> Dial(const ns3::wt::TransportHelper& from, Peer& peer, uint16_t port);
    ns3::Address GetServerAddress(uint16_t port) const;
    void DropTowardsServer(Filter filter);
    void InspectTowardsServer(ns3::Ptr<ns3::ErrorModel> model);
    void DropTowardsClient(Filter filter);
    void DropAtRandom(double probability, int64_t stream);

    ns3::NodeContainer nodes{2};
    Peer client;
    Peer server;

    static constexpr uint16_t PORT = 80;

  private:
    bool m_ipv6;
    ns3::NetDeviceContainer m_devices;
    ns3::Address m_serverAddress;
};

#endif
