#ifndef WT_WINDOW_STATS_H
#define WT_WINDOW_STATS_H

#include "ns3/nstime.h"
#include "ns3/socket.h"

namespace ns3::wt
{

/** A TCP sender's window over time. */
struct WindowSummary
{
    double meanSegments{0};
    double slowStartPercent{0}; //!< Of the time, it was below ssthresh and the peer's window.
    Time maxRto{};              //!< With its back-off, after the handshake.
};

/** Follows a TCP socket's traces from before it connects. Keep it while the simulation runs. */
class WindowStats : public SimpleRefCount<WindowStats>
{
  public:
    explicit WindowStats(Ptr<Socket> socket);

    WindowSummary Get() const;
    /** Forgets the time so far, as at the end of a warm-up. */
    void Reset();
    /** Leaves out all that follows, as when the flow has finished. */
    void Stop();

  private:
    void Advance();
    void NoteRto();

    double m_segmentBytes{0};
    double m_windowBytes{0};
    double m_thresholdBytes{0};
    double m_peerWindowBytes{UINT32_MAX};
    double m_byteSteps{0}; //!< The window's integral.
    Time m_inSlowStart;
    Time m_rto;
    Time m_rtoSince;
    Time m_maxRto;
    Time m_from;
    Time m_until;
    bool m_open{false};
    bool m_stopped{false};
};

} // namespace ns3::wt

#endif
