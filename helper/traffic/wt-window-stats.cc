#include "wt-window-stats.h"

#include "ns3/simulator.h"
#include "ns3/tcp-socket.h"
#include "ns3/uinteger.h"

namespace ns3::wt
{

WindowStats::WindowStats(Ptr<Socket> socket)
    : m_from(Simulator::Now()),
      m_until(m_from)
{
    const auto read = [socket](const char* attribute) {
        UintegerValue value;
        socket->GetAttribute(attribute, value);
        return static_cast<double>(value.Get());
    };
    TimeValue first; // the SYN's timeout, which may never change
    socket->GetAttribute("ConnTimeout", first);
    m_rto = first.Get();
    m_segmentBytes = read("SegmentSize");
    m_windowBytes = read("InitialCwnd") * m_segmentBytes;
    m_thresholdBytes = read("InitialSlowStartThreshold");

    const auto follow = [this, socket](const char* source, double* latest) {
        socket->TraceConnectWithoutContext(
            source, Callback<void, uint32_t, uint32_t>([this, latest](uint32_t, uint32_t bytes) {
                Advance();
                *latest = bytes;
            }));
    };
    follow("CongestionWindow", &m_windowBytes);
    follow("SlowStartThreshold", &m_thresholdBytes);
    follow("RWND", &m_peerWindowBytes);
    using State = TcpSocket::TcpStates_t;
    socket->TraceConnectWithoutContext("State",
                                       Callback<void, State, State>([this](State, State state) {
                                           NoteRto();
                                           m_open = state >= TcpSocket::ESTABLISHED;
                                       }));
    socket->TraceConnectWithoutContext("RTO", Callback<void, Time, Time>([this](Time, Time rto) {
                                           if (Simulator::Now() >
                                               m_rtoSince) // the handshake may have set it
                                           {
                                               NoteRto();
                                           }
                                           m_rto = rto;
                                           m_rtoSince = Simulator::Now();
                                           NoteRto();
                                       }));
}

void
WindowStats::NoteRto()
{
    m_maxRto = m_open && !m_stopped ? Max(m_maxRto, m_rto) : m_maxRto;
}

void
WindowStats::Advance()
{
    const Time span = m_stopped ? Time() : Simulator::Now() - m_until;
    m_until += span;
    m_byteSteps += m_windowBytes * span.GetDouble();
    m_inSlowStart += m_windowBytes < std::min(m_thresholdBytes, m_peerWindowBytes) ? span : Time();
}

WindowSummary
WindowStats::Get() const
{
    WindowStats now = *this;
    now.Advance();
    now.NoteRto(); // it may never have changed
    const double steps = std::max((now.m_until - m_from).GetDouble(), 1.0);
    return {now.m_byteSteps / steps / m_segmentBytes,
            100 * now.m_inSlowStart.GetDouble() / steps,
            now.m_maxRto};
}

void
WindowStats::Reset()
{
    m_from = m_until = Simulator::Now();
    m_inSlowStart = m_maxRto = Time();
    m_byteSteps = 0;
    NoteRto();
}

void
WindowStats::Stop()
{
    Advance();
    NoteRto();
    m_stopped = true;
}

} // namespace ns3::wt
