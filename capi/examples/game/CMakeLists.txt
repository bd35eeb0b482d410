# For Linux and macOS:  cmake -B build -Dd3d-wgpu_DIR=.../target/native/lib/cmake/d3d-wgpu
# For the browser:      emcmake cmake -B build -Dd3d-wgpu_DIR=.../target/emscripten/lib/cmake/d3d-wgpu
cmake_minimum_required(VERSION 3.20)
project(game CXX)
find_package(d3d-wgpu 0.1 REQUIRED)

add_executable(game game.cpp)
target_compile_features(game PRIVATE cxx_std_17)
target_link_libraries(game PRIVATE d3d-wgpu::d3d-wgpu)
d3d_wgpu_copy_runtime(game)

set(effect "${CMAKE_CURRENT_SOURCE_DIR}/effect/compiled.bin")
if(EMSCRIPTEN)
  set_target_properties(game PROPERTIES SUFFIX .html)
  target_compile_definitions(game PRIVATE EFFECT_FILE="effect.bin")
  target_link_options(game PRIVATE -sASYNCIFY -sUSE_GLFW=3 "--embed-file=${effect}@effect.bin"
    "--shell-file=${CMAKE_CURRENT_SOURCE_DIR}/page.html")
else()
  find_package(glfw3 REQUIRED)
  target_compile_definitions(game PRIVATE EFFECT_FILE="${effect}")
  target_link_libraries(game PRIVATE glfw)
endif()
