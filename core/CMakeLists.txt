knaster_library(knaster_base base ${cln_libraries} fmt::fmt)
knaster_library(knaster_term term knaster_base)
knaster_library(knaster_algebra algebra knaster_base ${ARB_LIBRARY} ${FLINT_LIBRARY} ${GMP_LIBRARY})
knaster_library(knaster_eval eval knaster_term knaster_algebra)
# The evaluator is the one hot loop.
target_compile_options(knaster_eval PRIVATE $<$<CONFIG:Release>:-O3>)
knaster_library(knaster_kernel kernel knaster_eval)
knaster_library(knaster_syntax syntax knaster_eval ${UTF8PROC_LIBRARY})
knaster_optimise_lightly(knaster_syntax)

# The trusted code includes only its own folders, and links by itself with exact and ball arithmetic.
set(trusted kernel eval algebra term base)
list(JOIN trusted "|" trusted_folders)
foreach(folder IN LISTS trusted)
  knaster_fence(knaster_${folder} ${folder}
                "\"core/(${trusted_folders})/|<(cln/.*|fmt/.*|(flint/)?(arb|fmpz)[.]h|sys/mman[.]h|[a-z_]+)>")
endforeach()
list(TRANSFORM trusted PREPEND knaster_)
file(CONFIGURE OUTPUT kernel_alone.cpp CONTENT "int main() {}\n")
add_executable(kernel_alone ${CMAKE_CURRENT_BINARY_DIR}/kernel_alone.cpp)
target_link_libraries(kernel_alone PRIVATE -Wl,--whole-archive ${trusted} -Wl,--no-whole-archive)
