// The one table of commands. It feeds dispatch, help and completion; each area of the program gives some rows.
#pragma once

#include "repl/io/spelling.hpp"
#include "repl/session/language.hpp"

namespace knaster {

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
Area statements_area();
Area by_hand_area();
Area repair_area();
Area discovery_area();
Area explaining_area();
Area session_area();
Area learning_area();

const std::vector<Area>& areas();
const Command* find_command(std::string_view name);
std::vector<std::string> command_names();
std::vector<std::string> topic_names();

// What a session needs to run them.
const Language& all_commands();

}  // namespace knaster
