// SPDX-License-Identifier: BSD-3-Clause

#include "scenario-reader.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace runner
{

namespace
{

/// Removes the first word from the text, with the space after it, and returns the word.
std::string_view
TakeWord(std::string_view& text)
{
    std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    return word;
}

} // namespace

ScenarioReader::ScenarioReader(std::istream& in)
    : m_in(in)
{
}

void
ScenarioReader::Next()
{
    CheckAllFieldsRead();
    m_fields.clear();
    if (!std::getline(m_in, m_line))
    {
        throw std::runtime_error("the scenario is cut short: it has no line \"end\"");
    }
    m_lineNumber++;
    std::string_view rest = m_line;
    m_kind = TakeWord(rest);
    while (!rest.empty())
    {
        AddField(TakeWord(rest));
    }
}

void
ScenarioReader::Next(std::string_view kind)
{
    Next();
    if (m_kind != kind)
    {
        Refuse("expected the line \"" + std::string(kind) + "\"");
    }
}

void
ScenarioReader::AddField(std::string_view word)
{
    size_t equals = word.find('=');
    std::string_view name = word.substr(0, equals);
    if (equals == std::string_view::npos || equals + 1 == word.size())
    {
        RefuseField(name, "has no value");
    }
    if (Find(name))
    {
        RefuseField(name, "is repeated");
    }
    m_fields.push_back({name, word.substr(equals + 1), false});
}

void
ScenarioReader::CheckAllFieldsRead() const
{
    for (const Field& field : m_fields)
    {
        if (!field.wasRead)
        {
            RefuseField(field.name, "is unknown");
        }
    }
}

ScenarioReader::Field*
ScenarioReader::Find(std::string_view name)
{
    for (Field& field : m_fields)
    {
        if (field.name == name)
        {
            return &field;
        }
    }
    return nullptr;
}

std::string_view
ScenarioReader::GetValue(std::string_view name)
{
    Field* field = Find(name);
    if (!field)
    {
        RefuseField(name, "is missing");
    }
    field->wasRead = true;
    return field->value;
}

std::string_view
ScenarioReader::GetKind() const
{
    return m_kind;
}

std::string
ScenarioReader::GetText(std::string_view name)
{
    return std::string(GetValue(name));
}

bool
ScenarioReader::GetBool(std::string_view name)
{
    std::string_view text = GetValue(name);
    if (text != "true" && text != "false")
    {
        RefuseValue(name, "true or false");
    }
    return text == "true";
}

double
ScenarioReader::GetDouble(std::string_view name)
{
    // Some compilers that ns-3 supports have no std::from_chars for double. strtod stops at the
    // space or the null character that follows the value in m_line.
    std::string_view text = GetValue(name);
    char* end = nullptr;
    double value = std::strtod(text.data(), &end);
    if (end != text.data() + text.size() || !std::isfinite(value))
    {
        RefuseValue(name, "a finite number");
    }
    return value;
}

void
ScenarioReader::Refuse(const std::string& problem) const
{
    throw std::runtime_error("line " + std::to_string(m_lineNumber) + " of the scenario (" +
                             std::string(m_kind) + "): " + problem);
}

void
ScenarioReader::RefuseField(std::string_view name, const std::string& problem) const
{
    Refuse("the field \"" + std::string(name) + "\" " + problem);
}

void
ScenarioReader::RefuseValue(std::string_view name, const std::string& expected)
{
    RefuseField(name, "is " + GetText(name) + ", which is not " + expected);
}

} // namespace runner
