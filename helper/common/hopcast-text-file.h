// SPDX-License-Identifier: GPL-2.0-only
/* Reading text files as people save them, and saying what is wrong with one. */
#ifndef HOPCAST_TEXT_FILE_H
#define HOPCAST_TEXT_FILE_H

#include "hopcast-require.h"
#include "hopcast-text.h"

#include <deque>
#include <functional>
#include <memory>
#include <utility>

/** For a check on each row: unlike require::That, it words the complaint only if there is one. */
#define REFUSE_IF(condition, complaint) ((condition) ? require::That(false, complaint) : void())

struct gzFile_s;
struct UConverter;

namespace ns3::hopcast
{

using Words = std::vector<std::string>;

/** Streams a file as UTF-8, whatever its encoding and line ends, and unpacks gzip. */
class TextFile
{
  public:
    struct Line
    {
        size_t number;
        std::string text;
    };

    explicit TextFile(const std::string& path);

    /** Skips blanks at the start, and returns whether the text goes on with this. */
    bool BeginsWith(char letter);
    /** The next piece of the text, however long its lines are. Empty at the end. */
    Line TakeBlock();

    /** The first lines, to tell the layout by, or all. They stay, so they can be read again. */
    const std::deque<Line>& GetHead(bool isWhole = false);
    /** From the first line, without those that have only blanks and separators. */
    void ForEachLine(const std::function<void(std::string_view, size_t)>& read);

  private:
    std::string ReadBytes();
    bool Fill();
    bool SkipBlanks();
    std::optional<std::string_view> TakeLine();

    std::shared_ptr<gzFile_s> m_file;
    std::shared_ptr<UConverter> m_converter; //!< none as long as all has been ASCII
    std::string m_text;
    size_t m_next{0}; //!< in m_text
    size_t m_line{1};
    char m_lastBlank{0};
    std::deque<Line> m_kept;
    size_t m_keptRows{0}; //!< lines that are no comments
    size_t m_keptBytes{0};
};

/** Whether a line begins with # or %, perhaps within a spreadsheet's quotes. */
bool IsComment(std::string_view line);
/** The parts between any of these letters, without empty ones. */
Words SplitWords(std::string_view text, const char* separators = " ");
/** Whether it is one of these words, which have a blank between them. */
bool IsAmong(std::string_view word, std::string_view words);
/** A user's word for a message: in quotes, and cut short. */
std::string Quote(std::string_view word);
/** Throws std::invalid_argument, which says `what` the word should have been. */
double ReadNumber(std::string_view word, const char* what, double min, double max);

/** Runs a step, and puts ":LINE: " before any complaint. */
template <typename Step>
auto
AtLine(size_t number, Step step)
{
    try
    {
        return step();
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(Compose(":", number, ": ", error.what()));
    }
}

/** Opens a file for `read`, and puts its path before any complaint. */
void ReadTextFile(const std::string& path, const std::function<void(TextFile&)>& read);

} // namespace ns3::hopcast

#endif
