#include "wt-classic-channel.h"

#include "wt-classic-phy.h"

#include "ns3/simulator.h"

namespace ns3::wt
{
namespace
{

constexpr double CAPTURE_RATIO = 10;
constexpr wt_duration EIFS = 364'000; // SIFS, an ACK at 1 Mb/s, and DIFS
/** For mobility models whose course bends without notice. */
constexpr wt_duration SURVEY_PERIOD = 100 * WT_MILLISECOND;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ClassicChannel);

TypeId
ClassicChannel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::ClassicChannel")
                                  .SetParent<YansWifiChannel>()
                                  .SetGroupName("WirelessTransport")
                                  .AddConstructor<ClassicChannel>();
    return tid;
}

void
ClassicChannel::SetRanges(double range, double sensingRange)
{
    m_rule = {wt_path_gain(range * range), CAPTURE_RATIO, EIFS};
    m_sensingRange = sensingRange;
}

const wt_reception_rule&
ClassicChannel::GetRule() const
{
    return m_rule;
}

size_t
ClassicChannel::Join(ClassicPhy* phy)
{
    phy->GetMobility()->TraceConnectWithoutContext(
        "CourseChange", MakeCallback(&ClassicChannel::NoteCourseChange, this));
    m_stations.push_back({{}, {}, phy});
    m_surveyDueAt = 0;
    return m_stations.size() - 1;
}

void
ClassicChannel::DoDispose()
{
    m_stations.clear();
    YansWifiChannel::DoDispose();
}

void
ClassicChannel::NoteCourseChange(Ptr<const MobilityModel> /* model */)
{
    m_surveyDueAt = 0;
}

void
ClassicChannel::Survey(wt_instant now)
{
    for (Station& station : m_stations)
    {
        const Ptr<MobilityModel> mobility = station.phy->GetMobility();
        station.position = mobility->GetPosition();
        station.velocity = mobility->GetVelocity();
    }
    m_surveyedAt = now;
    m_surveyDueAt = now + SURVEY_PERIOD;
}

void
ClassicChannel::Transmit(size_t station, Ptr<Frame> frame)
{
    frame->id = ++m_frames;
    Simulator::Schedule(NanoSeconds(DELAY), &ClassicChannel::Begin, this, station, frame);
}

void
ClassicChannel::Begin(size_t station, Ptr<Frame> frame)
{
    const wt_instant now = Simulator::Now().GetNanoSeconds();
    if (now >= m_surveyDueAt)
    {
        Survey(now);
    }
    const double elapsed = wt_seconds(now - m_surveyedAt);
    const Station& sender = m_stations[station];
    for (const Station& other : m_stations)
    {
        const auto squaredGap = [&](double Vector::*axis) {
            const double gap = other.position.*axis - sender.position.*axis +
                               (other.velocity.*axis - sender.velocity.*axis) * elapsed;
            return gap * gap;
        };
        const double squared =
            squaredGap(&Vector::x) + squaredGap(&Vector::y) + squaredGap(&Vector::z);
        if (squared > m_sensingRange * m_sensingRange || &other == &sender)
        {
            continue;
        }
        const wt_signal signal{frame->id, now, now + frame->duration, wt_path_gain(squared)};
        if (other.phy->Sense(signal))
        {
            frame->listeners.push_back({other.phy, signal.gain});
        }
    }
    Simulator::Schedule(NanoSeconds(frame->duration), &ClassicChannel::End, frame);
}

void
ClassicChannel::End(Ptr<Frame> frame)
{
    const wt_instant now = Simulator::Now().GetNanoSeconds();
    const WifiMacHeader& header = frame->psdu->GetHeader(0);
    const ClassicPhy::Heading heading{
        header.GetAddr1(), header.GetDuration().GetNanoSeconds(), header.IsRts(), header.IsData()};
    for (const auto& [phy, gain] : frame->listeners)
    {
        phy->EndFrame(frame, heading, gain, now);
    }
}

} // namespace ns3::wt
