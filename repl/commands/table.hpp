// The one table of commands. It feeds dispatch, help and completion; each area of the program gives some rows.
#pragma once

#include "repl/session/invocation.hpp"

namespace knaster {

using Handler = void (*)(Invocation&);

struct Command {
  std::string name;
  std::string usage;    // "hybrid [on COND]"; several forms take a line each.
  std::string summary;  // One short line, for the list of commands.
  std::string details;  // For `help NAME`, in lines of at most 100 columns.
  std::string example;  // A script that runs as a test, in an empty directory, and must exit 0.
  Handler run;
  std::vector<std::string> keywords = {};  // Completed after its name.
};

// `show NAME`. Topics of the same name are shown one after the other, in the order of the areas.
struct Topic {
  std::string name;
  Handler show;  // Its arguments follow the topic's name. Each topic of a name gets them afresh.
};

struct Area {
  std::string title;  // Areas of the same title are listed together.
  std::vector<Command> commands;
  std::vector<Topic> topics = {};
};

// Each is in the file of its name, and has a line in `areas`.
Area defining_area();
Area viewing_area();
Area goal_area();
Area proving_area();
Area repair_area();
Area discovery_area();
Area explaining_area();
Area session_area();
Area learning_area();

const std::vector<Area>& areas();
const Command* find_command(std::string_view name);
std::vector<std::string> command_names();
std::vector<std::string> topic_names();

// "did you mean `NAME`?" for the choice that is a slip of the fingers away from `word`, or else `otherwise`.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& choices, std::string otherwise = "");

}  // namespace knaster
