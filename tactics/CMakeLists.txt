knaster_library(knaster_tactics . knaster_kernel knaster_syntax Eigen3::Eigen ${CDD_LIBRARY} ${GMP_LIBRARY})
