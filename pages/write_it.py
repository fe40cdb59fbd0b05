from stochopt.ui.write_it import write_it_page

write_it_page()
