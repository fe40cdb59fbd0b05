from stochopt.ui.lesson import lesson_page

lesson_page("controlled_random_search")
