#include "two-hosts.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-base.h"

#include <array>
#include <utility>

using namespace ns3;

namespace
{

uint8_t
ByteAt(uint64_t offset)
{
    return static_cast<uint8_t>(offset % 251 + offset / 251);
}

class FilterModel : public ErrorModel
{
  public:
    FilterModel(TwoHosts::Filter filter, bool ipv6)
        : m_filter(std::move(filter)),
          m_headerBytes(ipv6 ? 42 : 22) // PPP and IP
    {
    }

  private:
    bool DoCorrupt(Ptr<Packet> packet) override
    {
        constexpr uint8_t ICMPV6 = 58;
        std::array<uint8_t, 9> start{}; // up to IPv6's next header
        packet->CopyData(start.data(), start.size());
        if (m_headerBytes > 22 && start.back() == ICMPV6)
        {
            return false;
        }
        const Ptr<Packet> segment = packet->Copy();
        segment->RemoveAtStart(m_headerBytes);
        TcpHeader header;
        segment->RemoveHeader(header);
        return m_filter(header, segment->GetSize());
    }

    void DoReset() override
    {
    }

    TwoHosts::Filter m_filter;
    uint32_t m_headerBytes;
};

Ptr<Socket>
MakeSocket(const wt::TransportHelper& transport, Ptr<Node> node)
{
    transport.Install(node);
    return Socket::CreateSocket(node, TypeId::LookupByName(transport.GetSocketFactory()));
}

using SocketCallback = Callback<void, Ptr<Socket>>;

} // namespace

void
Peer::Attach(Ptr<Socket> attached)
{
    socket = attached;
    socket->SetRecvCallback(SocketCallback([this](Ptr<Socket>) { Read(); }));
    socket->SetSendCallback(
        Callback<void, Ptr<Socket>, uint32_t>([this](Ptr<Socket>, uint32_t) { Write(); }));
    socket->SetCloseCallbacks(SocketCallback([this](Ptr<Socket>) { normalCloses++; }),
                              SocketCallback([this](Ptr<Socket>) { errorCloses++; }));
    if (!DynamicCast<TcpSocket>(socket))
    {
        return;
    }
    using State = TcpSocket::TcpStates_t;
    socket->TraceConnectWithoutContext(
        "State", Callback<void, State, State>([this](State, State now) { state = now; }));
    socket->TraceConnectWithoutContext(
        "Tx",
        Callback<void, Ptr<const Packet>, const TcpHeader&, Ptr<const TcpSocketBase>>(
            [this](Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>) {
                sentHeaders.push_back(header);
            }));
}

void
Peer::Write()
{
    while (written < toWrite)
    {
        std::vector<uint8_t> bytes(
            std::min<uint64_t>(writeSizes[m_writes % writeSizes.size()], toWrite - written));
        for (size_t i = 0; i < bytes.size(); i++)
        {
            bytes[i] = ByteAt(written + i);
        }
        if (socket->Send(Create<Packet>(bytes.data(), bytes.size())) < 0)
        {
            return;
        }
        written += bytes.size();
        m_writes++;
    }
    if (shutsDown && !std::exchange(m_done, true))
    {
        socket->ShutdownSend();
    }
}

void
Peer::Read()
{
    for (Ptr<Packet> data; reads && (data = socket->Recv()) && data->GetSize() > 0;)
    {
        std::vector<uint8_t> bytes(data->GetSize());
        data->CopyData(bytes.data(), bytes.size());
        for (const uint8_t byte : bytes)
        {
            wrongBytes += byte != ByteAt(received++) ? 1 : 0;
        }
    }
}

TwoHosts::TwoHosts(bool ipv6)
    : m_ipv6(ipv6)
{
    Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
    PointToPointHelper link;
    link.DisableFlowControl();
    link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    link.SetChannelAttribute("Delay", StringValue("10ms"));
    m_devices = link.Install(nodes);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(ipv6);
    stack.Install(nodes);
    if (ipv6)
    {
        m_serverAddress = Ipv6AddressHelper().Assign(m_devices).GetAddress(1, 1);
    }
    else
    {
        m_serverAddress = Ipv4AddressHelper("10.0.0.0", "/24").Assign(m_devices).GetAddress(1);
    }
}

void
TwoHosts::Connect(const wt::TransportHelper& from, const wt::TransportHelper& to)
{
    const Ptr<Socket> listener = MakeSocket(to, nodes.Get(1));
    listener->Bind(m_ipv6 ? Address(Inet6SocketAddress(PORT)) : Address(InetSocketAddress(PORT)));
    listener->Listen();
    listener->SetAcceptCallback(
        {},
        Callback<void, Ptr<Socket>, const Address&>(
            [this](Ptr<Socket> accepted, const Address&) { server.Attach(accepted); }));
    Dial(from, client, PORT);
}

Ptr<Socket>
TwoHosts::Dial(const wt::TransportHelper& from, Peer& peer, uint16_t port)
{
    peer.Attach(MakeSocket(from, nodes.Get(0)));
    peer.socket->SetConnectCallback({},
                                    SocketCallback([&peer](Ptr<Socket>) { peer.refused = true; }));
    const Address remote = GetServerAddress(port);
    Simulator::Schedule(MilliSeconds(1), [&peer, remote] { peer.socket->Connect(remote); });
    return peer.socket;
}

Address
TwoHosts::GetServerAddress(uint16_t port) const
{
    return m_ipv6 ? Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(m_serverAddress), port))
                  : Address(InetSocketAddress(Ipv4Address::ConvertFrom(m_serverAddress), port));
}

void
TwoHosts::DropTowardsServer(Filter filter)
{
    InspectTowardsServer(CreateObject<FilterModel>(std::move(filter), m_ipv6));
}

void
TwoHosts::InspectTowardsServer(Ptr<ErrorModel> model)
{
    DynamicCast<PointToPointNetDevice>(m_devices.Get(1))->SetReceiveErrorModel(model);
}

void
TwoHosts::DropTowardsClient(Filter filter)
{
    DynamicCast<PointToPointNetDevice>(m_devices.Get(0))
        ->SetReceiveErrorModel(CreateObject<FilterModel>(std::move(filter), m_ipv6));
}

void
TwoHosts::DropAtRandom(double probability, int64_t stream)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    const auto filter = [=](const TcpHeader&, uint32_t) {
        return random->GetValue() < probability;
    };
    DropTowardsServer(filter);
    DropTowardsClient(filter);
}
