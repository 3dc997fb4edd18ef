#include "wt-json.h"

#include "ns3/wt-text.h"

#include <cmath>

namespace ns3::wt
{

Json::Json(std::string text)
    : m_text(std::move(text))
{
}

Json
Json::Number(std::optional<double> value, int digits)
{
    return Json(value && std::isfinite(*value) ? FormatNumber(*value, digits) : "null");
}

Json
Json::Count(uint64_t value)
{
    return Json(std::to_string(value));
}

Json
Json::Boolean(bool value)
{
    return Json(value ? "true" : "false");
}

Json
Json::String(const std::string& value)
{
    const std::string hex = "0123456789abcdef";
    std::string text = "\"";
    for (const char letter : value)
    {
        const auto code = static_cast<unsigned char>(letter);
        if (code < ' ' || letter == '"' || letter == '\\')
        {
            text += {'\\', 'u', '0', '0', hex[code / 16], hex[code % 16]};
        }
        else
        {
            text += letter;
        }
    }
    return Json(text + '"');
}

Json
Json::Array(const std::vector<Json>& items)
{
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const Json& item : items)
    {
        texts.push_back(item.m_text);
    }
    return Json("[" + Join(texts) + "]");
}

Json
Json::Object(const Members& members)
{
    std::vector<std::string> texts;
    texts.reserve(members.size());
    for (const auto& [name, value] : members)
    {
        texts.push_back(String(name).m_text + ": " + value.m_text);
    }
    return Json("{" + Join(texts) + "}");
}

const std::string&
Json::GetText() const
{
    return m_text;
}

} // namespace ns3::wt
