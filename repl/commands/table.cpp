#include "repl/commands/table.hpp"

#include <algorithm>

#include "repl/commands/recognise.hpp"
#include "repl/tutorial/sitting.hpp"

namespace knaster {

const std::vector<Area>& areas() {
  static const std::vector<Area> all = {
      defining_area(),    //
      viewing_area(),     //
      goal_area(),        //
      proving_area(),     //
      statements_area(),  //
      by_hand_area(),     //
      repair_area(),      //
      discovery_area(),   //
      explaining_area(),  //
      session_area(),     //
      learning_area(),    //
  };
  return all;
}

const Command* find_command(std::string_view name) {
  for (const Area& area : areas()) {
    for (const Command& command : area.commands) {
      if (command.name == name) return &command;
    }
  }
  return nullptr;
}

std::vector<std::string> command_names() {
  std::vector<std::string> names;
  for (const Area& area : areas()) {
    for (const Command& command : area.commands) names.push_back(command.name);
  }
  return names;
}

std::vector<std::string> topic_names() {
  std::vector<std::string> names;
  for (const Area& area : areas()) {
    for (const Topic& topic : area.topics) {
      if (std::ranges::find(names, topic.name) == names.end()) names.push_back(topic.name);
    }
  }
  return names;
}

const Language& all_commands() {
  static const Language language = {.whole_text = with_whole_file_name,
                                    .recognise = recognise,
                                    .run = run_in_lesson,
                                    .ends_goal = ends_goal,
                                    .command_names = command_names};
  return language;
}

}  // namespace knaster
