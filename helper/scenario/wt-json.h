#ifndef WT_JSON_H
#define WT_JSON_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::wt
{

/** A JSON value as text. Written here so that the module needs nothing beyond ns-3. */
class Json
{
  public:
    using Members = std::vector<std::pair<std::string, Json>>;

    /** Null if it is missing or not finite. */
    static Json Number(std::optional<double> value, int digits = 15);
    static Json Count(uint64_t value);
    static Json Boolean(bool value);
    static Json String(const std::string& value);
    static Json Array(const std::vector<Json>& items);
    static Json Object(const Members& members);

    const std::string& GetText() const;

  private:
    explicit Json(std::string text);

    std::string m_text;
};

} // namespace ns3::wt

#endif
