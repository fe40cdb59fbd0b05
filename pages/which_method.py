from stochopt.ui.lab.which_method import which_method_page

which_method_page()
