# From the bottom up. Each layer is a folder and a target, and may include only itself, those below it, and core/.
set(below knaster_kernel knaster_syntax Eigen3::Eigen ${ginac_libraries} ${CDD_LIBRARY} ${GMP_LIBRARY})
set(visible "core")
foreach(layer IN ITEMS base algebra sampling recurrence prover synthesis strategy)
  knaster_library(tactics_${layer} ${layer} ${below})
  string(APPEND visible "|tactics/${layer}")
  knaster_fence(tactics_${layer} ${layer} "\"(${visible})/|<")
  set(below tactics_${layer})
endforeach()
knaster_optimise_lightly(tactics_strategy)

add_library(knaster_tactics INTERFACE)
target_link_libraries(knaster_tactics INTERFACE ${below})
