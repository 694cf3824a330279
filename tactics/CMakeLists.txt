knaster_library(knaster_tactics . knaster_kernel knaster_syntax Eigen3::Eigen ${GINAC_LIBRARY} ${GLPK_LIBRARY}
                ${CDD_LIBRARY} ${GMP_LIBRARY})
