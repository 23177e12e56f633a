// A clock that ticks through the days of some years.
int days_in(int month, int year) {
  if (month == 2) return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
  return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

int main() {
  int year = rand(1970, 2030), month = 1, day = 1;
  while (year < 2038 && unknown()) {
    int last = days_in(month, year);
    if (day < last) day++;
    else {
      day = 1;
      if (month != 12) month++;
      else {
        month = 1;
        year++;
      }
    }
  }
  assert(day >= 1 && day <= 31);
  assert(month >= 1 && month <= 12);
  assert(year <= 2038);
  return 0;
}
