// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-text-file.h"

#include <cstring>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <zlib.h>

namespace ns3::hopcast
{

namespace
{

constexpr size_t BLOCK = 1 << 16;
constexpr size_t LONGEST_LINE = 64 << 20;
constexpr int64_t LARGEST_TEXT = int64_t{16} << 30;
constexpr size_t MOST_ROWS = 100000000;
constexpr size_t HEAD_LINES = 1000;
constexpr size_t HEAD_BYTES = 4 << 20;

/** ICU tells the form of Unicode. No table has the prose by which to tell 8-bit code pages. */
std::shared_ptr<UConverter>
OpenConverter(const std::string& bytes)
{
    constexpr int32_t LIKELY_PERCENT = 50;
    UErrorCode status = U_ZERO_ERROR;
    icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    ucsdet_setText(detector.getAlias(), bytes.data(), static_cast<int32_t>(bytes.size()), &status);
    int32_t count = 0;
    const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
    const auto* match = std::find_if(matches, matches + count, [&](const UCharsetMatch* each) {
        return std::string_view(ucsdet_getName(each, &status)).find("UTF") == 0 &&
               ucsdet_getConfidence(each, &status) >= LIKELY_PERCENT;
    });
    const char* name = match < matches + count ? ucsdet_getName(*match, &status) : "windows-1252";
    std::shared_ptr<UConverter> opened(ucnv_open(name, &status), ucnv_close);
    ucnv_setToUCallBack(opened.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
    return opened;
}

/** Takes out byte-order marks, of which joined files have several, and what typesetting puts in. */
void
Decode(UConverter* converter, const std::string& bytes, bool isLast, std::string& text)
{
    static constexpr std::pair<const char16_t*, const char16_t*> plain[] = {{u"\uFEFF", u""},
                                                                            {u"\u00A0", u" "},
                                                                            {u"\u202F", u" "},
                                                                            {u"\u2212", u"-"},
                                                                            {u"\u201C", u"\""},
                                                                            {u"\u201D", u"\""},
                                                                            {u"\x1A", u""}};
    std::u16string units(bytes.size() + 2, 0);
    char16_t* to = units.data();
    const char* from = bytes.data();
    UErrorCode status = U_ZERO_ERROR;
    const char* end = from + bytes.size();
    ucnv_toUnicode(converter, &to, to + units.size(), &from, end, nullptr, isLast, &status);
    icu::UnicodeString letters(units.data(), static_cast<int32_t>(to - units.data()));
    require::That(letters.indexOf(u'\0') < 0, "is not a text file");
    require::That(U_SUCCESS(status), "is not a text file in one encoding; save it as UTF-8");
    for (const auto& [fancy, simple] : plain)
    {
        letters.findAndReplace(fancy, simple);
    }
    letters.toUTF8String(text);
}

} // namespace

// zlib passes on a file that is not compressed as it is.
TextFile::TextFile(const std::string& path)
    : m_file(gzopen(path.c_str(), "rb"), gzclose)
{
    require::That(m_file != nullptr, std::strerror(errno));
}

std::string
TextFile::ReadBytes()
{
    std::string bytes(BLOCK, 0);
    bytes.resize(std::max(gzread(m_file.get(), bytes.data(), BLOCK), 0));
    int status = Z_OK;
    gzerror(m_file.get(), &status);
    require::That(status != Z_ERRNO, std::strerror(errno));
    require::That(status == Z_OK, "its gzip data is damaged or cut short");
    require::That(gztell(m_file.get()) <= LARGEST_TEXT, "has more than 16 GiB of text");
    return bytes;
}

bool
TextFile::Fill()
{
    if (gzeof(m_file.get()))
    {
        return false;
    }
    m_text.erase(0, std::exchange(m_next, 0));
    std::string bytes = ReadBytes();
    auto isAscii = [](signed char c) { return c > 0; };
    if (!m_converter && std::all_of(bytes.begin(), bytes.end(), isAscii) &&
        bytes.find('\x1A') == std::string::npos)
    {
        m_text += bytes;
        return true;
    }
    if (!m_converter)
    {
        bytes += ReadBytes(); // the first letter that tells may be cut in two
        m_converter = OpenConverter(bytes);
    }
    Decode(m_converter.get(), bytes, gzeof(m_file.get()), m_text);
    return true;
}

bool
TextFile::SkipBlanks()
{
    while (m_next < m_text.size() || Fill())
    {
        for (char c; (c = m_text[m_next]) == '\n' || c == '\r' || c == ' '; m_next++)
        {
            m_line += c == '\r' || (c == '\n' && m_lastBlank != '\r') ? 1 : 0;
            m_lastBlank = c;
        }
        if (m_next < m_text.size())
        {
            m_lastBlank = 0;
            return true;
        }
    }
    return false;
}

bool
TextFile::BeginsWith(char letter)
{
    return SkipBlanks() && Trim(std::string_view(m_text).substr(m_next)).find(letter) == 0;
}

TextFile::Line
TextFile::TakeBlock()
{
    Fill();
    return {m_line, std::exchange(m_text, "").substr(std::exchange(m_next, 0))};
}

std::optional<std::string_view>
TextFile::TakeLine()
{
    while (SkipBlanks())
    {
        size_t length = 0;
        do
        {
            length += std::strcspn(&m_text[m_next + length], "\r\n");
            REFUSE_IF(length > LONGEST_LINE,
                      Compose(":", m_line, ": the line is over 64 MiB long"));
        } while (m_next + length == m_text.size() && Fill());
        std::string_view line(&m_text[std::exchange(m_next, m_next + length)], length);
        if (line.find_first_not_of(" \t\f,;|") != std::string::npos)
        {
            return line;
        }
    }
    return std::nullopt;
}

// Of very many comments in a row only the last stays, which may be a header.
const std::deque<TextFile::Line>&
TextFile::GetHead(bool isWhole)
{
    std::optional<std::string_view> line;
    while ((isWhole || (m_keptRows < HEAD_LINES && m_keptBytes < HEAD_BYTES)) &&
           (line = TakeLine()))
    {
        bool isComment = IsComment(*line);
        if (isComment && m_kept.size() > HEAD_LINES && IsComment(m_kept.back().text))
        {
            m_kept.pop_back();
        }
        m_kept.push_back({m_line, std::string(*line)});
        m_keptRows += isComment ? 0 : 1;
        m_keptBytes += isComment ? 0 : line->size();
        REFUSE_IF(m_keptRows > MOST_ROWS, Compose("has more than ", MOST_ROWS, " rows"));
    }
    return m_kept;
}

void
TextFile::ForEachLine(const std::function<void(std::string_view, size_t)>& read)
{
    for (const Line& line : m_kept)
    {
        AtLine(line.number, [&] { read(line.text, line.number); });
    }
    while (std::optional<std::string_view> line = TakeLine())
    {
        AtLine(m_line, [&] { read(*line, m_line); });
    }
}

bool
IsComment(std::string_view line)
{
    constexpr auto SPREADSHEET_ERRORS = "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!";
    line = Trim(line);
    line.remove_prefix(line.substr(0, 1) == "\"" ? 1 : 0);
    bool isError = line.size() > 1 && line[0] == '#' && line[1] >= 'A' &&
                   IsAmong(line.substr(0, line.find_first_of(" \t,;|\"")), SPREADSHEET_ERRORS);
    return line.substr(0, 1) == "%" || (line.substr(0, 1) == "#" && !isError);
}

Words
SplitWords(std::string_view text, const char* separators)
{
    constexpr size_t USUAL_COUNT = 8;
    std::string whole(text);
    Words words;
    words.reserve(USUAL_COUNT);
    for (const char* at = whole.c_str(); *(at += std::strspn(at, separators)) != 0;)
    {
        at += words.emplace_back(at, std::strcspn(at, separators)).size();
    }
    return words;
}

bool
IsAmong(std::string_view word, std::string_view words)
{
    for (size_t at = words.find(word); at != std::string::npos; at = words.find(word, at + 1))
    {
        size_t end = at + word.size();
        if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
        {
            return !word.empty();
        }
    }
    return false;
}

std::string
Quote(std::string_view word)
{
    constexpr size_t LONGEST = 40;
    size_t length = std::min(word.size(), LONGEST);
    U8_TRUNCATE_IF_INCOMPLETE(word, 0, length);
    return Compose("'", word.substr(0, length), "'");
}

double
ReadNumber(std::string_view word, const char* what, double min, double max)
{
    std::optional<double> value = ParseNumber(word);
    REFUSE_IF(!value || *value < min || *value > max,
              Quote(word) + " is not " + what + " from " + FormatNumber(min) + " to " +
                  FormatNumber(max));
    return *value;
}

void
ReadTextFile(const std::string& path, const std::function<void(TextFile&)>& read)
{
    try
    {
        TextFile file(path);
        read(file);
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(path + (*error.what() == ':' ? "" : ": ") + error.what());
    }
    catch (const std::bad_alloc&)
    {
        throw std::invalid_argument(path + ": holds more than fits into the memory");
    }
}

} // namespace ns3::hopcast
