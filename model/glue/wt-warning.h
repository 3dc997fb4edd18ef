#ifndef WT_WARNING_H
#define WT_WARNING_H

#include <string>
#include <vector>

namespace ns3::wt
{

/** Prints a warning to standard error, once for each text. Unlike ns-3's log, it is always on. */
void Warn(const std::string& text);

/** Collects the warnings of its lifetime, each once, also those that were printed before. */
class WarningLog
{
  public:
    WarningLog();
    ~WarningLog();
    WarningLog(const WarningLog&) = delete;
    WarningLog& operator=(const WarningLog&) = delete;

    const std::vector<std::string>& Get() const;

  private:
    friend void Warn(const std::string& text);

    std::vector<std::string> m_texts;
};

} // namespace ns3::wt

#endif
