cmake_minimum_required(VERSION 3.22)
project(cel-example LANGUAGES C)

find_package(SQLite3 REQUIRED)
find_package(sqlite-cel REQUIRED)

add_executable(example main.c)
target_link_libraries(example PRIVATE sqlite-cel::static SQLite::SQLite3)
