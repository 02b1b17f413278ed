// Sends each number in turn, and expects its double. It speaks Kattis's protocol, so its input is a file.
#include <fstream>
#include <iostream>

int main(int, char** arguments) {
  int exchanges;
  std::ifstream(arguments[1]) >> exchanges;
  for (int number = 1, answer; number <= exchanges; ++number) {
    std::cout << number << std::endl;
    if (!(std::cin >> answer) || answer != 2 * number) return 43;
  }
  std::cout << 0 << std::endl;
  return 42;
}
