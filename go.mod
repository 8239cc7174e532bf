module github.com/surelane/surelane

go 1.26
