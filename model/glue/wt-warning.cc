#include "wt-warning.h"

#include <algorithm>
#include <iostream>
#include <set>

namespace ns3::wt
{

namespace
{

std::set<WarningLog*>&
OpenLogs()
{
    static std::set<WarningLog*> logs;
    return logs;
}

} // namespace

void
Warn(const std::string& text)
{
    static std::set<std::string> printed;
    if (printed.insert(text).second)
    {
        std::cerr << "wireless-transport: warning: " << text << '\n';
    }
    for (WarningLog* log : OpenLogs())
    {
        if (std::count(log->m_texts.begin(), log->m_texts.end(), text) == 0)
        {
            log->m_texts.push_back(text);
        }
    }
}

WarningLog::WarningLog()
{
    OpenLogs().insert(this);
}

WarningLog::~WarningLog()
{
    OpenLogs().erase(this);
}

const std::vector<std::string>&
WarningLog::Get() const
{
    return m_texts;
}

} // namespace ns3::wt
