#include "planner/cli/program.hpp"

int main(int count, char** words) { return planner::run_program(count, words); }
