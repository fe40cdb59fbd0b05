from stochopt.ui.landscapes import landscapes_page

landscapes_page()
