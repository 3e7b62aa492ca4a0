SELECT label, name FROM stock WHERE label = 'low'
