# Builds an ns-3 script as a separate project: cmake -S . -B build -DCMAKE_PREFIX_PATH=<hopbridge's prefix>
cmake_minimum_required(VERSION 3.20)
project(line LANGUAGES CXX)

find_package(hopbridge REQUIRED COMPONENTS ns3)
add_executable(line line.cc)
target_link_libraries(line PRIVATE hopbridge::ns3)
