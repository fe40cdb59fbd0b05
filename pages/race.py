from stochopt.ui.race import race_page

race_page()
