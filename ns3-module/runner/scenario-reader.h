// SPDX-License-Identifier: BSD-3-Clause

#ifndef SCENARIO_READER_H
#define SCENARIO_READER_H

#include <charconv>
#include <istream>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace runner
{

/**
 * Reads lines of the form `kind name=value name=value`, whose fields may come in any order.
 *
 * It throws std::runtime_error, naming the line and the field, if a field is missing, repeated,
 * malformed or unknown. A field is unknown if the caller has not asked for it by the next line.
 */
class ScenarioReader
{
  public:
    explicit ScenarioReader(std::istream& in);

    /// Moves to the next line.
    void Next();
    /// Moves to the next line, which must be of the given kind.
    void Next(std::string_view kind);
    /// Refuses the line if it has an unknown field. Next calls this for all lines but the last.
    void CheckAllFieldsRead() const;

    std::string_view GetKind() const;
    std::string GetText(std::string_view name);
    bool GetBool(std::string_view name);
    double GetDouble(std::string_view name);

    template <class Integer>
    Integer GetInteger(std::string_view name)
    {
        std::string_view text = GetValue(name);
        Integer value{};
        auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc() || end != text.data() + text.size())
        {
            RefuseValue(name,
                        "an integer from " + std::to_string(std::numeric_limits<Integer>::min()) +
                            " to " + std::to_string(std::numeric_limits<Integer>::max()));
        }
        return value;
    }

    [[noreturn]] void Refuse(const std::string& problem) const;
    [[noreturn]] void RefuseValue(std::string_view name, const std::string& expected);

  private:
    struct Field
    {
        std::string_view name;
        std::string_view value;
        bool wasRead;
    };

    void AddField(std::string_view word);
    Field* Find(std::string_view name);
    std::string_view GetValue(std::string_view name);
    [[noreturn]] void RefuseField(std::string_view name, const std::string& problem) const;

    std::istream& m_in;
    size_t m_lineNumber{0};
    std::string m_line; ///< m_kind and m_fields point into it
    std::string_view m_kind;
    std::vector<Field> m_fields;
};

} // namespace runner

#endif // SCENARIO_READER_H
