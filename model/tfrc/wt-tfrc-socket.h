#ifndef WT_TFRC_SOCKET_H
#define WT_TFRC_SOCKET_H

#include "ns3/event-id.h"
#include "ns3/node.h"
#include "ns3/nstime.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"
#include "ns3/traced-value.h"
#include "ns3/wt-send-buffer.h"
#include "ns3/wt-tfrc-receiver.h"
#include "ns3/wt-tfrc-sender.h"

#include <map>
#include <optional>

namespace ns3::wt
{

/**
 * TFRC (RFC 5348) over UDP, with the TypeId `ns3::wt::Tfrc`.
 *
 * A socket that connects sends: it cuts what is written into packets, and paces them. Any other
 * receives, from any number of senders, as a UDP socket does. Nothing is resent or put in order.
 */
class TfrcSocket : public Socket
{
  public:
    static constexpr const char* PROTOCOL = "tfrc";

    static TypeId GetTypeId();
    ~TfrcSocket() override;
    /** Attaches a new socket to its node. The socket factory calls this. */
    void Setup(Ptr<Node> node);
    /** The C sender, or null unless the socket has connected. */
    const wt_tfrc_sender* GetSender() const;

    using Socket::Recv;
    using Socket::RecvFrom;
    using Socket::Send;
    using Socket::SendTo;
    SocketErrno GetErrno() const override;
    SocketType GetSocketType() const override;
    Ptr<Node> GetNode() const override;
    int Bind() override;
    int Bind6() override;
    int Bind(const Address& address) override;
    void BindToNetDevice(Ptr<NetDevice> device) override;
    int Connect(const Address& address) override;
    int Listen() override;
    int Close() override;
    int ShutdownSend() override;
    int ShutdownRecv() override;
    uint32_t GetTxAvailable() const override;
    int Send(Ptr<Packet> data, uint32_t flags) override;
    int SendTo(Ptr<Packet> data, uint32_t flags, const Address& to) override;
    uint32_t GetRxAvailable() const override;
    Ptr<Packet> Recv(uint32_t maxSize, uint32_t flags) override;
    Ptr<Packet> RecvFrom(uint32_t maxSize, uint32_t flags, Address& from) override;
    int GetSockName(Address& address) const override;
    int GetPeerName(Address& address) const override;
    bool SetAllowBroadcast(bool allow) override;
    bool GetAllowBroadcast() const override;

  private:
    struct Source
    {
        wt_tfrc_receiver receiver{};
        EventId timer;
    };

    void NotifyConstructionCompleted() override;
    int Fail(SocketErrno error);
    int FromUdp(int result);
    void Read(Ptr<Socket> udp);
    void ReadData(Ptr<Packet> packet, const Address& from);
    void Report(const Address& to);
    void Wake();
    void WakeAt(wt_instant instant);
    void SendPacket(wt_instant now);
    void CancelTimers();
    void Release();

    uint32_t m_segmentSize{0};
    uint32_t m_sendCapacity{0};
    uint32_t m_receiveCapacity{0};
    bool m_dampsOscillation{true};
    bool m_discountsHistory{true};
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedValue<double> m_rateKbps;
    TracedValue<double> m_lossEventRate;
    TracedValue<Time> m_rtt;

    Ptr<Socket> m_udp;
    SocketErrno m_errno{ERROR_NOTERROR};
    bool m_sends{true};
    bool m_receives{true};
    bool m_closing{false};

    std::optional<wt_tfrc_sender> m_sender;
    SendBuffer m_sendBuffer;
    uint64_t m_packetsSent{0};
    EventId m_wakeEvent;

    std::map<Address, Source> m_sources;
    std::deque<std::pair<Ptr<Packet>, Address>> m_received;
    uint32_t m_receivedBytes{0};
};

} // namespace ns3::wt

#endif
