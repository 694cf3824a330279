// The three renderings of a document.
#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "core/syntax/precedence.hpp"
#include "core/syntax/printer.hpp"
#include "repl/explain/document.hpp"
#include "repl/explain/latex.hpp"
#include "repl/explain/latex_text.hpp"
#include "repl/session/reply.hpp"

namespace knaster::explain {
namespace {

// Sizes are counted in characters of the terminal's notation, which is a little wider than print.
constexpr std::size_t kPrintedLine = 84;
constexpr std::size_t kReasonIndent = 4;

// A long sum, cut between its terms. Each piece but the first begins with its sign.
std::vector<Run> pieces_of(const Term& term, std::size_t room) {
  if (!term.is(Op::Add) || to_string(term).size() <= room) return {formula(term)};
  std::vector<Run> pieces = {formula(term[0].is(Op::Cases) ? Term(Op::Multiply, {1, term[0]}) : term[0])};
  for (std::size_t i = 1; i < term.args().size(); ++i) {
    // Printing it after a 0 gives it the sign and the brackets that it has in the sum.
    const Run part = formula(Term(Op::Add, {0, term[i]}));
    if (pieces.back().text.size() + part.text.size() > room) pieces.push_back({"", ""});
    pieces.back().text += part.text.substr(pieces.back().text.empty() ? 2 : 1);
    *pieces.back().latex += part.latex->substr(1);
  }
  return pieces;
}

// A formula that fits on a line is never broken.
std::string wrapped(const Prose& prose, std::size_t width) {
  std::vector<std::string> words = {prose.heading.empty() ? "" : prose.heading + ".", ""};
  for (const Run& run : prose.words.runs()) {
    const bool unbroken = run.latex && run.text.size() < width / 2;
    for (const char c : run.text) {
      if ((c == ' ' || c == '\n') && !unbroken) {
        words.emplace_back();
      } else {
        words.back() += c;
      }
    }
  }
  std::string text;
  std::size_t used = 0;
  for (const std::string& word : words) {
    if (word.empty()) continue;
    const bool breaks = used > 0 && used + 1 + word.size() > width;
    text += (breaks ? "\n" : used > 0 ? " " : "") + word;
    used = breaks || used == 0 ? word.size() : used + 1 + word.size();
  }
  return text;
}

std::string chain_as_text(const Chain& chain, std::size_t width, bool colour) {
  std::string left = to_string(chain.left);
  std::string text;
  if (left.size() > width / 4) text = "    " + std::exchange(left, "") + "\n";
  const std::size_t margin = left.size() + 8;
  const std::size_t room = width - std::min(width - 20, margin);
  std::size_t column = 0;
  for (const Chain::Link& link : chain.links) {
    const std::size_t size = pieces_of(link.right, room).back().text.size();
    if (size + 3 + link.reason.text().size() <= room) column = std::max(column, size);
  }
  for (const Chain::Link& link : chain.links) {
    const std::vector<Run> pieces = pieces_of(link.right, room);
    text += fmt::format("    {:{}} {:>2} {}", &link == chain.links.data() ? left : "", left.size(),
                        comparison_symbol(link.relation), pieces[0].text);
    for (std::size_t i = 1; i < pieces.size(); ++i) text += fmt::format("\n{:{}}{}", "", margin, pieces[i].text);
    const std::string reason = link.reason.text();
    const std::size_t size = pieces.back().text.size();
    if (reason.size() > room) {
      std::istringstream rows(wrapped({"", link.reason}, room - kReasonIndent));
      for (std::string row; std::getline(rows, row);)
        text += "\n" + std::string(margin + kReasonIndent, ' ') + paint(row, Tone::Faint, colour);
      text += "\n";
      continue;
    }
    const std::size_t start = std::min(std::max(column, size) + 3, room - std::min(room, reason.size()));
    if (!reason.empty())
      text += (start >= size + 3 ? std::string(start - size, ' ')
                                 : "\n" + std::string(margin + std::min(column + 3, start), ' '));
    text += paint(reason, Tone::Faint, colour) + "\n";
  }
  text.pop_back();
  return text;
}

std::string escaped_for_markdown(const std::string& text) {
  std::string result;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>#|$&~").find(c) != std::string_view::npos) result += '\\';
    result += c == '\n' ? ' ' : c;
  }
  return result;
}

std::string typeset(const Phrase& phrase, std::string (*escape)(const std::string&), const char* open,
                    const char* close) {
  std::string text;
  for (const Run& run : phrase.runs()) text += run.latex ? open + *run.latex + close : escape(run.text);
  return text;
}

// The rows of an `align`. A reason that would not fit beside the widest row goes under its own.
std::string chain_as_rows(const Chain& chain) {
  const std::size_t room = kPrintedLine - std::min<std::size_t>(30, to_string(chain.left).size());
  std::size_t widest = 0;
  std::size_t wordiest = 0;
  for (const Chain::Link& link : chain.links) {
    widest = std::max(widest, std::min(room, to_string(link.right).size()));
    wordiest = std::max(wordiest, link.reason.text().size());
  }
  std::string text = to_latex(chain.left);
  for (const Chain::Link& link : chain.links) {
    const std::vector<Run> pieces = pieces_of(link.right, room);
    text += (&link == chain.links.data() ? " &" : " \\\\\n  &") + to_latex(link.relation) + " " + *pieces[0].latex;
    for (std::size_t i = 1; i < pieces.size(); ++i) text += " \\\\\n  &\\qquad {}" + *pieces[i].latex;
    if (!link.reason.empty()) text += widest + wordiest > room + 16 ? " \\\\\n  &\\qquad\\qquad " : " && ";
    std::size_t used = 0;
    for (const Run& run : link.reason.runs()) {
      if (used > 0 && used + run.text.size() > room && run.text.size() > 1) {
        text += " \\\\\n  &\\qquad\\qquad ";
        used = 0;
      }
      used += run.text.size();
      text += run.latex ? *run.latex : run.text.empty() ? "" : "\\text{" + escaped_for_latex(run.text) + "}";
    }
  }
  return text;
}

}  // namespace

std::string as_text(const Document& document, int width, bool colour) {
  const auto columns = static_cast<std::size_t>(std::clamp(width, 40, 100));
  std::string text;
  for (const Block& block : document) {
    if (const auto* prose = std::get_if<Prose>(&block)) {
      const std::string lines = wrapped(*prose, columns);
      const std::size_t bold = prose->heading.empty() ? 0 : prose->heading.size() + 1;
      text += (prose->starts_part && !text.empty() ? "\n" : "") + paint(lines.substr(0, bold), Tone::Heading, colour) +
              lines.substr(bold) + "\n";
    } else if (const auto* display = std::get_if<Display>(&block)) {
      text += "    " + display->formula.text + "\n";
    } else if (const auto* chain = std::get_if<Chain>(&block)) {
      text += chain_as_text(*chain, columns, colour) + "\n";
    } else {
      text += "∎\n";
    }
  }
  if (!text.empty()) text.pop_back();
  return text;
}

std::string as_latex(const Document& document) {
  const std::string preamble =
      "% Written by knaster.\n\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n"
      "\\addtolength{\\textwidth}{4cm}\\addtolength{\\hoffset}{-2cm}\n"
      "\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{1ex}\\allowdisplaybreaks\\sloppy\n";
  std::string text;
  for (const Block& block : document) {
    if (const auto* prose = std::get_if<Prose>(&block)) {
      text += prose->starts_part ? "\n\\bigskip\n" : "\n";
      if (!prose->heading.empty())
        text += (prose->starts_part ? "\\textbf{" : "\\textit{") + escaped_for_latex(prose->heading) + ".} ";
      text += typeset(prose->words, escaped_for_latex, "$", "$") + "\n";
    } else if (const auto* display = std::get_if<Display>(&block)) {
      text += "\\[ " + *display->formula.latex + " \\]\n";
    } else if (const auto* chain = std::get_if<Chain>(&block)) {
      text += "\\begin{align*}\n  " + chain_as_rows(*chain) + "\n\\end{align*}\n";
    } else {
      text += "\\hspace*{\\fill}$\\blacksquare$\n";
    }
  }
  return preamble + declared_characters(text) + "\\begin{document}\n" + text + "\n\\end{document}\n";
}

std::string as_markdown(const Document& document) {
  std::string text;
  for (const Block& block : document) {
    if (!text.empty()) text += "\n";
    if (const auto* prose = std::get_if<Prose>(&block)) {
      const std::string mark = prose->starts_part ? "**" : "*";
      const std::string words = typeset(prose->words, escaped_for_markdown, "$`", "`$");
      if (!prose->heading.empty())
        text += mark + escaped_for_markdown(prose->heading) + "." + mark + (words.empty() ? "" : " ");
      text += words + "\n";
    } else if (const auto* display = std::get_if<Display>(&block)) {
      text += "```math\n" + *display->formula.latex + "\n```\n";
    } else if (const auto* chain = std::get_if<Chain>(&block)) {
      text += "```math\n\\begin{aligned}\n  " + chain_as_rows(*chain) + "\n\\end{aligned}\n```\n";
    } else {
      text += "∎\n";
    }
  }
  return text;
}

}  // namespace knaster::explain
