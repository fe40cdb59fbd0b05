from stochopt.ui.lab.published import published_page

published_page()
