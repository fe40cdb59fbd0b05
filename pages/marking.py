from stochopt.ui.marking.page import marking_page

marking_page()
