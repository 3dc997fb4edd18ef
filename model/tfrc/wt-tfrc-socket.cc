/* The application's side of the TFRC socket. */
#include "wt-tfrc-socket.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wt-socket-factory.h"

namespace ns3::wt
{

NS_OBJECT_ENSURE_REGISTERED(TfrcSocket);

TypeId
TfrcSocket::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::Tfrc")
            .SetParent<Socket>()
            .SetGroupName("WirelessTransport")
            .AddConstructor<TfrcSocket>()
            .AddAttribute("SegmentSize",
                          "Bytes of data in a full packet",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&TfrcSocket::m_segmentSize),
                          MakeUintegerChecker<uint32_t>(1, 65000))
            .AddAttribute("SndBufSize",
                          "Bytes that may wait to be sent",
                          UintegerValue(131072),
                          MakeUintegerAccessor(&TfrcSocket::m_sendCapacity),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("RcvBufSize",
                          "Bytes that may wait to be read; further packets are lost",
                          UintegerValue(131072),
                          MakeUintegerAccessor(&TfrcSocket::m_receiveCapacity),
                          MakeUintegerChecker<uint32_t>(65000))
            .AddAttribute("DampOscillation",
                          "Whether a rise in the RTT slows the sender (RFC 5348, 4.5)",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TfrcSocket::m_dampsOscillation),
                          MakeBooleanChecker())
            .AddAttribute("DiscountHistory",
                          "Whether a long spell without loss outweighs old losses (RFC 5348, 5.5)",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TfrcSocket::m_discountsHistory),
                          MakeBooleanChecker())
            .AddTraceSource("Tx",
                            "The payload of each packet that leaves",
                            MakeTraceSourceAccessor(&TfrcSocket::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("AllowedRate",
                            "X (kb/s)",
                            MakeTraceSourceAccessor(&TfrcSocket::m_rateKbps),
                            "ns3::TracedValueCallback::Double")
            .AddTraceSource("LossEventRate",
                            "p, as the receiver last reported it",
                            MakeTraceSourceAccessor(&TfrcSocket::m_lossEventRate),
                            "ns3::TracedValueCallback::Double")
            .AddTraceSource("RTT",
                            "R, the smoothed round-trip time",
                            MakeTraceSourceAccessor(&TfrcSocket::m_rtt),
                            "ns3::TracedValueCallback::Time");
    return tid;
}

TfrcSocket::~TfrcSocket()
{
    CancelTimers();
}

void
TfrcSocket::NotifyConstructionCompleted()
{
    TransportSocketFactory::RefuseAsSocketType(GetInstanceTypeId());
    Socket::NotifyConstructionCompleted();
}

void
TfrcSocket::Setup(Ptr<Node> node)
{
    m_udp = CreateSocket(node, UdpSocketFactory::GetTypeId());
    // The node keeps the UDP socket, which keeps this one until it closes.
    m_udp->SetRecvCallback(MakeCallback(&TfrcSocket::Read, Ptr<TfrcSocket>(this)));
    Simulator::ScheduleDestroy([udp = m_udp] { udp->SetRecvCallback({}); });
}

const wt_tfrc_sender*
TfrcSocket::GetSender() const
{
    return m_sender ? &*m_sender : nullptr;
}

int
TfrcSocket::Fail(SocketErrno error)
{
    m_errno = error;
    return -1;
}

int
TfrcSocket::FromUdp(int result)
{
    return result < 0 ? Fail(m_udp->GetErrno()) : result;
}

Socket::SocketErrno
TfrcSocket::GetErrno() const
{
    return m_errno;
}

// Not a datagram socket, which BulkSend would refuse: this one does tell the writer to wait.
Socket::SocketType
TfrcSocket::GetSocketType() const
{
    return NS3_SOCK_SEQPACKET;
}

Ptr<Node>
TfrcSocket::GetNode() const
{
    return m_udp->GetNode();
}

int
TfrcSocket::Bind()
{
    return FromUdp(m_udp->Bind());
}

int
TfrcSocket::Bind6()
{
    return FromUdp(m_udp->Bind6());
}

int
TfrcSocket::Bind(const Address& address)
{
    return FromUdp(m_udp->Bind(address));
}

void
TfrcSocket::BindToNetDevice(Ptr<NetDevice> device)
{
    Socket::BindToNetDevice(device);
    m_udp->BindToNetDevice(device);
}

int
TfrcSocket::Connect(const Address& address)
{
    if (m_sender || m_closing)
    {
        return Fail(m_closing ? ERROR_BADF : ERROR_ISCONN);
    }
    if (FromUdp(m_udp->Connect(address)) < 0)
    {
        return -1;
    }
    wt_tfrc_sender_init(
        &m_sender.emplace(), m_segmentSize, m_dampsOscillation, Simulator::Now().GetNanoSeconds());
    // Later, as with TCP: BulkSend sets its callback after it connects, and a TransportFlow
    // attaches to the socket one step after that.
    Simulator::Schedule(TimeStep(2), &TfrcSocket::NotifyConnectionSucceeded, Ptr<TfrcSocket>(this));
    return 0;
}

int
TfrcSocket::Listen()
{
    return m_sender ? Fail(ERROR_ISCONN) : 0;
}

int
TfrcSocket::Close()
{
    if (m_closing)
    {
        return 0;
    }
    m_closing = true;
    m_sends = m_receives = false;
    if (m_sendBuffer.GetSize() == 0)
    {
        Release();
    }
    return 0;
}

void
TfrcSocket::CancelTimers()
{
    m_wakeEvent.Cancel();
    for (auto& source : m_sources)
    {
        source.second.timer.Cancel();
    }
}

void
TfrcSocket::Release()
{
    const Ptr<TfrcSocket> keepAlive(this);
    CancelTimers();
    m_udp->SetRecvCallback({});
    m_udp->Close();
}

int
TfrcSocket::ShutdownSend()
{
    m_sends = false;
    return 0;
}

int
TfrcSocket::ShutdownRecv()
{
    m_receives = false;
    return 0;
}

uint32_t
TfrcSocket::GetTxAvailable() const
{
    return m_sendCapacity - std::min<uint64_t>(m_sendCapacity, m_sendBuffer.GetSize());
}

int
TfrcSocket::Send(Ptr<Packet> data, uint32_t /* flags */)
{
    if (!m_sends || !m_sender)
    {
        return Fail(m_sends ? ERROR_NOTCONN : ERROR_SHUTDOWN);
    }
    const bool wasEmpty = m_sendBuffer.GetSize() == 0;
    if (data->GetSize() > GetTxAvailable() && !wasEmpty)
    {
        return Fail(ERROR_MSGSIZE);
    }
    m_sendBuffer.Write(data);
    if (wasEmpty)
    {
        WakeAt(0);
    }
    return static_cast<int>(data->GetSize());
}

int
TfrcSocket::SendTo(Ptr<Packet> data, uint32_t flags, const Address& /* to */)
{
    return Send(data, flags);
}

uint32_t
TfrcSocket::GetRxAvailable() const
{
    return m_receivedBytes;
}

Ptr<Packet>
TfrcSocket::Recv(uint32_t maxSize, uint32_t flags)
{
    Address from;
    return RecvFrom(maxSize, flags, from);
}

Ptr<Packet>
TfrcSocket::RecvFrom(uint32_t maxSize, uint32_t /* flags */, Address& from)
{
    if (m_received.empty() || m_received.front().first->GetSize() > maxSize)
    {
        m_errno = m_received.empty() ? ERROR_AGAIN : ERROR_MSGSIZE;
        return nullptr;
    }
    Ptr<Packet> packet;
    std::tie(packet, from) = m_received.front();
    m_received.pop_front();
    m_receivedBytes -= packet->GetSize();
    return packet;
}

int
TfrcSocket::GetSockName(Address& address) const
{
    return m_udp->GetSockName(address);
}

int
TfrcSocket::GetPeerName(Address& address) const
{
    return m_udp->GetPeerName(address);
}

bool
TfrcSocket::SetAllowBroadcast(bool allow)
{
    return !allow;
}

bool
TfrcSocket::GetAllowBroadcast() const
{
    return false;
}

} // namespace ns3::wt
